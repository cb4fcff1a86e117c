package org.afluente.internal.cli;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.model.InputException;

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
