package org.afluente.internal.cli.files;

import java.util.Locale;
import org.afluente.internal.model.InputException;

/** Checks the numbers given on the command line. */
final class Flags {
    static final int MAX_THREADS = 1024;

    private Flags() {}

    static int within(String flag, int value, int min, int max) {
        if (value < min || value > max) {
            throw new InputException(
                    flag,
                    value + " is out of range",
                    String.format(Locale.ROOT, "Give a number from %,d to %,d.", min, max));
        }
        return value;
    }
}
