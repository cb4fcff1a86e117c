package org.afluente.internal.model;

public final class Vectors {

    private Vectors() {}

    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    /** Interpolates between order statistics, as NumPy, R and spreadsheets do by default. */
    public static double quantile(double[] sorted, double probability) {
        double position = probability * (sorted.length - 1);
        int below = (int) position;
        int above = Math.min(below + 1, sorted.length - 1);
        return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
    }

    /** Over the length of {@code left}, in order. */
    public static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }

    /** The sum of each prefix, with Neumaier's compensation, so that many small probabilities lose nothing. */
    public static double[] runningSums(double[] values) {
        double[] sums = new double[values.length];
        double sum = 0;
        double lost = 0;
        for (int index = 0; index < values.length; index++) {
            double value = values[index];
            double next = sum + value;
            lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
            sum = next;
            sums[index] = sum + lost;
        }
        return sums;
    }
}
