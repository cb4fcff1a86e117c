package org.afluente.internal.model.history;

/** Finds the zeros with which a record was filled up to the end of its last year, as NEWAVE's decks are. */
public final class Padding {
    private Padding() {}

    /**
     * Where the padding of {@code values[0, end)} starts, or {@code end} if none. A final run of zeros is padding
     * if it reaches a season that had flow, and no zero, in the years before. With one season, that means that the
     * series has no earlier zero at all.
     */
    public static int start(double[] values, int end, int seasons) {
        int firstZero = end;
        while (firstZero > 0 && values[firstZero - 1] == 0) {
            firstZero--;
        }
        for (int zero = firstZero; zero < Math.min(end, firstZero + seasons); zero++) {
            boolean flowed = false;
            boolean dry = false;
            for (int earlier = zero % seasons; earlier < firstZero; earlier += seasons) {
                flowed |= Math.abs(values[earlier]) > 0;
                dry |= values[earlier] == 0;
            }
            if (flowed && !dry) {
                return firstZero;
            }
        }
        return end;
    }
}
