package org.afluente.internal.model.history;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A row of weighted means that ignore NaN. The mean of a single value is exactly that value. */
public final class WeightedMeans {
    private final double[] sums;
    private final double[] weights;
    /** The mean where it is known without dividing the sum, and otherwise NaN. */
    private final double[] known;

    private final boolean incremental;

    public WeightedMeans(int size) {
        this(size, false);
    }

    /** An incremental mean is updated with each value, not divided at the end, so a constant series keeps its bits. */
    WeightedMeans(int size, boolean incremental) {
        this.incremental = incremental;
        sums = new double[size];
        weights = new double[size];
        known = new double[size];
        Arrays.fill(known, Double.NaN);
    }

    public void add(int index, double value, double weight) {
        if (weight > 0 && !Double.isNaN(value)) {
            boolean first = weights[index] == 0;
            sums[index] += value * weight;
            weights[index] += weight;
            if (incremental) {
                double before = first ? 0 : known[index];
                known[index] = before + (value - before) * (weight / weights[index]);
            } else {
                known[index] = first ? value : Double.NaN;
            }
        }
    }

    /** NaN where nothing was added. */
    public double mean(int index) {
        return Double.isNaN(known[index]) ? sums[index] / weights[index] : known[index];
    }

    public double weight(int index) {
        return weights[index];
    }

    public double[] toArray() {
        return IntStream.range(0, sums.length).mapToDouble(this::mean).toArray();
    }
}
