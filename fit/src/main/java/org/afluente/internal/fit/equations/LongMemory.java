package org.afluente.internal.fit.equations;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.study.inflow.FactorCycle;

/** The variance of three years' total inflow, in a record of months and in models of it. */
final class LongMemory {
    private static final int WINDOW = 36;
    private static final int STEPS = 2 * WINDOW;

    private final double[] std;
    private final double recorded;

    /** Of the last months, newest first, row by row. */
    private final double[] covariance = new double[WINDOW * WINDOW];

    private final double[] withNewest = new double[WINDOW];

    LongMemory(double[] series, Moments moments, boolean broken) {
        std = moments.std();
        double[] excess = new double[series.length];
        Arrays.setAll(excess, date -> series[date] - moments.mean()[date % std.length]);
        recorded = broken ? fromPairs(excess) : fromWholeWindows(excess);
    }

    /** Whether most windows between the record's first and last value have a gap. */
    static boolean isBroken(double[] series) {
        int[] known = IntStream.range(0, series.length)
                .filter(date -> !Double.isNaN(series[date]))
                .toArray();
        return known.length > 0 && 2 * totals(series).count() < known[known.length - 1] - known[0] + 2 - WINDOW;
    }

    boolean exceedsThatOf(FactorCycle model) {
        return variance(model) < recorded;
    }

    /** Of the windows without a gap. */
    private static DoubleStream totals(double[] series) {
        return IntStream.rangeClosed(0, series.length - WINDOW)
                .mapToDouble(first -> {
                    double total = 0;
                    for (int date = first; date < first + WINDOW; date++) {
                        total += series[date];
                    }
                    return total;
                })
                .filter(total -> !Double.isNaN(total));
    }

    /** A record shorter than a window shows no memory. */
    private static double fromWholeWindows(double[] excess) {
        double[] totals = totals(excess).toArray();
        return Vectors.dot(totals, totals) / Math.max(1, totals.length);
    }

    /** The same variance as a sum of covariances, each from the pairs of months that are on record. */
    private static double fromPairs(double[] excess) {
        double variance = 0;
        for (int lag = 0; lag < WINDOW; lag++) {
            double products = 0;
            int pairs = 0;
            for (int date = lag; date < excess.length; date++) {
                double product = excess[date] * excess[date - lag];
                if (!Double.isNaN(product)) {
                    products += product;
                    pairs++;
                }
            }
            variance += (lag == 0 ? 1 : 2) * (WINDOW - lag) * products / Math.max(1, pairs);
        }
        return variance;
    }

    /** Each month is given the record's variance, so only the model's coefficients count. */
    private double variance(FactorCycle model) {
        int months = std.length;
        double[][] psi = new double[months][];
        Arrays.setAll(psi, model::coefficients);
        Arrays.fill(covariance, 0);
        double sum = 0;
        for (int step = 0; step < STEPS; step++) {
            addMonth(psi[step % months], std[step % months]);
            sum += step >= STEPS - months ? Vectors.sum(covariance) : 0;
        }
        return sum / months;
    }

    private void addMonth(double[] psi, double deviation) {
        withNewest[0] = deviation * deviation;
        for (int row = 0; row < WINDOW - 1; row++) {
            double sum = 0;
            for (int lag = 0; lag < psi.length; lag++) {
                sum += covariance[row * WINDOW + lag] * psi[lag];
            }
            withNewest[row + 1] = sum;
        }
        // One down and one right. What wraps around lands in the first column, which is overwritten.
        System.arraycopy(covariance, 0, covariance, WINDOW + 1, covariance.length - WINDOW - 1);
        for (int other = 0; other < WINDOW; other++) {
            covariance[other] = withNewest[other];
            covariance[other * WINDOW] = withNewest[other];
        }
    }
}
