package org.afluente.internal.study.sampling;

import java.util.Arrays;
import org.afluente.internal.model.run.NoiseShift;
import org.afluente.internal.study.noise.Pcg64;
import org.jspecify.annotations.Nullable;

/** One stage's noise vectors and their probabilities. */
final class StageOpenings {
    private final double[][] noise;
    private final double[] probabilities;

    /** Null where the openings are equally likely. */
    private final double @Nullable [] cumulative;

    StageOpenings(double[][] noise) {
        this.noise = noise;
        probabilities = new double[noise.length];
        Arrays.fill(probabilities, 1.0 / noise.length);
        cumulative = null;
    }

    StageOpenings(double[][] noise, double[] probabilities) {
        this.noise = noise;
        this.probabilities = probabilities;
        double[] sums = probabilities.clone();
        for (int opening = 1; opening < sums.length; opening++) {
            sums[opening] += sums[opening - 1];
        }
        cumulative = sums;
    }

    StageOpenings shifted(NoiseShift shift) {
        double[][] moved = Arrays.stream(noise)
                .map(vector -> shift.apply(vector, new double[vector.length]))
                .toArray(double[][]::new);
        return cumulative == null ? new StageOpenings(moved) : new StageOpenings(moved, probabilities);
    }

    int count() {
        return noise.length;
    }

    double[] noise(int opening) {
        return noise[opening];
    }

    double probability(int opening) {
        return probabilities[opening];
    }

    int draw(Pcg64 random) {
        if (cumulative == null) {
            return random.nextBelow(count());
        }
        int found = Arrays.binarySearch(cumulative, random.nextUniform());
        return Math.min(count() - 1, Math.abs(found + 1));
    }
}
