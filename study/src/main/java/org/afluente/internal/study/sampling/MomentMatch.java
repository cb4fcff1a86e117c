package org.afluente.internal.study.sampling;

/** Moves a stage's few openings to the mean and the variance that very many would have. */
final class MomentMatch {
    private MomentMatch() {}

    /** Overwrites the first slots of {@code openings}, one for each variance. A slot whose openings are all equal stays. */
    static void apply(double[][] openings, double[] variances) {
        for (int slot = 0; slot < variances.length; slot++) {
            double sum = 0;
            boolean varies = false;
            for (double[] opening : openings) {
                sum += opening[slot];
                varies |= opening[slot] != openings[0][slot];
            }
            if (varies) {
                rescale(openings, slot, sum / openings.length, variances[slot]);
            }
        }
    }

    private static void rescale(double[][] openings, int slot, double mean, double variance) {
        double squares = 0;
        for (double[] opening : openings) {
            opening[slot] -= mean;
            squares += opening[slot] * opening[slot];
        }
        double scale = Math.sqrt(variance / (squares / openings.length));
        for (double[] opening : openings) {
            opening[slot] *= scale;
        }
    }
}
