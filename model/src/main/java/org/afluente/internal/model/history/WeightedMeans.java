package org.afluente.internal.model.history;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A row of running means that ignore NaN, and that return a lone value to the bit. */
public final class WeightedMeans {
    private final double[] sums;
    private final double[] weights;
    private final double[] sole;

    public WeightedMeans(int size) {
        sums = new double[size];
        weights = new double[size];
        sole = new double[size];
        Arrays.fill(sole, Double.NaN);
    }

    public void add(int index, double value, double weight) {
        if (weight > 0 && !Double.isNaN(value)) {
            sole[index] = weights[index] == 0 ? value : Double.NaN;
            sums[index] += value * weight;
            weights[index] += weight;
        }
    }

    /** NaN where nothing was added. */
    public double mean(int index) {
        return Double.isNaN(sole[index]) ? sums[index] / weights[index] : sole[index];
    }

    public double weight(int index) {
        return weights[index];
    }

    public double[] toArray() {
        return IntStream.range(0, sums.length).mapToDouble(this::mean).toArray();
    }
}
