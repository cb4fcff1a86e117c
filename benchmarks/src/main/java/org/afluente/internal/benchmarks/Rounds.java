package org.afluente.internal.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.afluente.internal.model.Vectors;
import org.hipparchus.distribution.discrete.BinomialDistribution;

/** One workload's results, in the order of the rounds. */
record Rounds(double[] values) {
    /** The chance, on each side, that an interval misses. */
    private static final double TAIL = 0.025;

    static Rounds of(List<Double> values) {
        return new Rounds(values.stream().mapToDouble(Double::doubleValue).toArray());
    }

    Estimate median() {
        return quantile(0.5);
    }

    /**
     * With a 95% interval that assumes no distribution: the number of rounds below the true quantile is binomial, so two
     * of the sorted rounds enclose it. An end that too few rounds leave open is infinite.
     */
    Estimate quantile(double share) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        BinomialDistribution below = new BinomialDistribution(sorted.length, share);
        int low = below.inverseCumulativeProbability(TAIL) - 1;
        int high = below.inverseCumulativeProbability(1 - TAIL);
        return new Estimate(
                Vectors.quantile(sorted, share),
                low < 0 ? Double.NEGATIVE_INFINITY : sorted[low],
                high >= sorted.length ? Double.POSITIVE_INFINITY : sorted[high],
                sorted.length);
    }

    /** Combines the results of the same round. */
    Rounds with(Rounds other, DoubleBinaryOperator operator) {
        return new Rounds(IntStream.range(0, values.length)
                .mapToDouble(round -> operator.applyAsDouble(values[round], other.values[round]))
                .toArray());
    }
}
