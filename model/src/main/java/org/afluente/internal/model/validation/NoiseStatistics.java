package org.afluente.internal.model.validation;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.par.Dynamics;

/** Running moments of inverted noise. The same values in the same order give the same bits. */
public final class NoiseStatistics {
    /** Noise beyond this many standard deviations is suspect. */
    public static final double EXTREME = 4;

    /** Noise that no river gives. Brazil's record reaches 12.3 under the normal law, and 33.3 under the multiplicative. */
    public static final double IMPLAUSIBLE = 40;

    /** The squares of noise up to this size add up without overflow, however long the trajectory. */
    public static final double LARGEST_NOISE = 1e140;

    /** Far enough below {@link #LARGEST_NOISE} that, as a lag, it leaves later values a noise within that. */
    public static final double LARGEST_VALUE = 1e100;

    private long count;
    private long extremeCount;
    private double sum;
    private double sumOfSquares;
    private double min = Double.POSITIVE_INFINITY;
    private double max = Double.NEGATIVE_INFINITY;

    /** Resumes from {@link #state()}. */
    public static NoiseStatistics of(double[] state) {
        NoiseStatistics statistics = new NoiseStatistics();
        statistics.count = (long) state[0];
        statistics.extremeCount = (long) state[1];
        statistics.sum = state[2];
        statistics.sumOfSquares = state[3];
        statistics.min = state[4];
        statistics.max = state[5];
        return statistics;
    }

    /** The order is a stored format. */
    public double[] state() {
        return new double[] {(double) count, (double) extremeCount, sum, sumOfSquares, min, max};
    }

    public void add(double noise) {
        add(noise, false);
    }

    /** The noise of a value at a floor is far out by design, so it does not count as extreme. */
    public void add(double noise, boolean atFloor) {
        count++;
        sum += noise;
        sumOfSquares += noise * noise;
        min = Math.min(min, noise);
        max = Math.max(max, noise);
        if (!atFloor && Math.abs(noise) > EXTREME) {
            extremeCount++;
        }
    }

    /** One stage's values and their noise, by entity. */
    public void addAll(Dynamics[] entities, int stage, double[] values, double[] noise) {
        for (int entity = 0; entity < noise.length; entity++) {
            add(noise[entity], entities[entity].isAtFloor(stage, values[entity]));
        }
    }

    public Summary summary() {
        if (count == 0) {
            return new Summary(0, 0, 0, 0, 0, 0);
        }
        double mean = sum / count;
        double variance = Math.max(0, sumOfSquares / count - mean * mean);
        return new Summary(count, mean, Math.sqrt(variance), min, max, extremeCount);
    }

    public record Summary(long count, double mean, double std, double min, double max, long extremeCount) {}

    /**
     * False for a class that has only mean 0, deviation 1 and no lags, under which the noise is the value itself. The enumerated trees of converted
     * DECOMP decks state that for want of a model, and none of their flows is then extreme.
     */
    public static boolean canJudge(boolean enumerated, Stream<Dynamics> entities) {
        return !enumerated || entities.anyMatch(NoiseStatistics::isModelled);
    }

    private static boolean isModelled(Dynamics dynamics) {
        return dynamics.lagCount() > 0
                || IntStream.range(0, dynamics.base().length)
                        .anyMatch(stage -> dynamics.base()[stage] != 0
                                || dynamics.noiseTerm().usualEffect(stage) != 1);
    }
}
