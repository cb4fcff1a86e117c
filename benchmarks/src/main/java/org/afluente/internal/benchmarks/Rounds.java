package org.afluente.internal.benchmarks;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** One contender's results, in the order of the rounds. */
record Rounds(double[] values) {
    double median() {
        return quantile(0.5);
    }

    double quantile(double share) {
        return Arrays.stream(values).sorted().toArray()[Math.max(1, (int) Math.ceil(share * values.length)) - 1];
    }

    /** Combines the results of the same round. */
    Rounds with(Rounds other, DoubleBinaryOperator operator) {
        return new Rounds(IntStream.range(0, values.length)
                .mapToDouble(round -> operator.applyAsDouble(values[round], other.values[round]))
                .toArray());
    }
}
