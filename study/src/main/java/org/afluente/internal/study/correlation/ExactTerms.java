package org.afluente.internal.study.correlation;

/**
 * Shortens a thin factor and its normals, so that each of their products fits a double's 53 bits. A fused multiply-add,
 * which is faster, then gives the same bits as the two steps of a processor that has none.
 */
final class ExactTerms {
    private static final int NORMAL_BITS = 20;
    private static final int FACTOR_BITS = 53 - NORMAL_BITS;

    private ExactTerms() {}

    static void shortenFactor(double[] column) {
        dropBits(column, column.length, NORMAL_BITS);
    }

    static void shortenNormals(double[] normals, int count) {
        dropBits(normals, count, FACTOR_BITS);
    }

    /** Veltkamp's splitting, which rounds to the nearest number that is so many bits shorter. */
    private static void dropBits(double[] values, int count, int bits) {
        double splitter = (double) (1L << bits) + 1;
        for (int index = 0; index < count; index++) {
            double large = splitter * values[index];
            values[index] = large - (large - values[index]);
        }
    }
}
