package org.afluente.internal.cli;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.Text;

/** Checks the numbers given on the command line. */
public final class Flags {
    private static final Pattern FRACTION = Pattern.compile("([0-9]{1,9})/([0-9]{1,9})");

    /** One of several, as in 3/64. */
    public record Fraction(int index, int count) {}

    private Flags() {}

    public static Fraction fraction(String flag, String text, String form, String example) {
        Matcher parts = FRACTION.matcher(text);
        if (!parts.matches()) {
            throw new InputException(
                    flag, "'" + text + "' is not of the form " + form, "Write it as in " + flag + " " + example + ".");
        }
        return new Fraction(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }

    /** The one with this label, in any case. */
    public static <T extends Labelled> T choice(String flag, String text, List<T> choices) {
        return choices.stream()
                .filter(choice -> choice.label().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        flag,
                        "there is no choice '" + text + "'",
                        "Use one of "
                                + Text.list(
                                        choices.stream().map(Labelled::label).toList()) + "."));
    }

    public static int within(String flag, int value, int min, int max) {
        if (value < min || value > max) {
            throw new InputException(
                    flag,
                    value + " is out of range",
                    String.format(Locale.ROOT, "Give a number from %,d to %,d.", min, max));
        }
        return value;
    }
}
