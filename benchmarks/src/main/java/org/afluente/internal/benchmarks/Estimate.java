package org.afluente.internal.benchmarks;

/** A figure, and the interval that holds its true value. */
record Estimate(double value, double low, double high, int rounds) {
    private static final double NARROW = 0.1;

    static Estimate once(double value) {
        return new Estimate(value, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 1);
    }

    boolean isNarrow() {
        return Math.max(value - low, high - value) <= NARROW * value;
    }
}
