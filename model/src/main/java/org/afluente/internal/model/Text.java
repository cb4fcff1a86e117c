package org.afluente.internal.model;

import java.util.Collection;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Wording that reads the same in every locale. */
public final class Text {
    private static final int LISTED = 8;

    private Text() {}

    public static String number(double value) {
        return String.format(Locale.ROOT, "%.4g", value);
    }

    /** "1 plant", "1,200 plants". */
    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** What could end a line, steer a terminal or turn the direction of the text. */
    private static boolean isControl(int codePoint) {
        return switch (Character.getType(codePoint)) {
            case Character.CONTROL, Character.FORMAT, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR -> true;
            default -> false;
        };
    }

    /** A plain loop, which allocates nothing: replay asks this of every string. */
    public static boolean hasControls(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (isControl(text.codePointAt(at))) {
                return true;
            }
        }
        return false;
    }

    public static String replaceControls(String text, UnaryOperator<String> replacement) {
        if (!hasControls(text)) {
            return text;
        }
        return text.codePoints()
                .mapToObj(point ->
                        isControl(point) ? replacement.apply(Character.toString(point)) : Character.toString(point))
                .collect(Collectors.joining());
    }

    /** One line, with a question mark for each control character. */
    public static String masked(String text) {
        return replaceControls(text, control -> "?");
    }

    /** As it must be typed in a shell. */
    public static String shellWord(String text) {
        return text.matches("[\\w./=+,:@-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    /** The first few items, and a count of the rest. */
    public static String list(Collection<?> items) {
        String first = items.stream().limit(LISTED).map(String::valueOf).collect(Collectors.joining(", "));
        return items.size() > LISTED ? first + " and " + (items.size() - LISTED) + " more" : first;
    }
}
