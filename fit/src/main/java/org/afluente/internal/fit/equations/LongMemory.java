package org.afluente.internal.fit.equations;

import java.util.Arrays;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.study.inflow.FactorCycle;

/** The variance of three years' total inflow, in a record of months and in models of it. */
final class LongMemory {
    private static final int WINDOW = 36;
    private static final int STEPS = 2 * WINDOW;

    private final double[] std;
    private final double squares;
    private final int windows;

    /** Of the last months, newest first, row by row. */
    private final double[] covariance = new double[WINDOW * WINDOW];

    private final double[] withNewest = new double[WINDOW];

    LongMemory(double[] series, Moments moments) {
        std = moments.std();
        double[] excess = new double[series.length];
        Arrays.setAll(excess, date -> series[date] - moments.mean()[date % std.length]);
        double sumOfSquares = 0;
        int whole = 0;
        for (int first = 0; first + WINDOW <= series.length; first++) {
            double total = 0;
            for (int date = first; date < first + WINDOW; date++) {
                total += excess[date];
            }
            if (!Double.isNaN(total)) {
                sumOfSquares += total * total;
                whole++;
            }
        }
        squares = sumOfSquares;
        windows = whole;
    }

    /** Never so for a record without a whole window, which says nothing of its memory. */
    boolean exceedsThatOf(FactorCycle model) {
        return windows > 0 && variance(model) < squares / windows;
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
