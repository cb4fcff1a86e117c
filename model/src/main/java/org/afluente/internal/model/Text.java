package org.afluente.internal.model;

import java.util.Collection;
import java.util.Locale;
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

    /** The first few items, and a count of the rest. */
    public static String list(Collection<?> items) {
        String first = items.stream().limit(LISTED).map(String::valueOf).collect(Collectors.joining(", "));
        return items.size() > LISTED ? first + " and " + (items.size() - LISTED) + " more" : first;
    }
}
