package org.afluente.internal.study.inflow;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Whether a disturbance dies away. */
public final class Stability {
    private Stability() {}

    /** Whether all roots of 1 − Σ φ·zˡ lie outside the unit circle, by the Levinson recursion run backwards. */
    public static boolean isStationary(double[] phi) {
        double[] current = phi;
        for (int order = phi.length; order > 0; order--) {
            double reflection = current[order - 1];
            if (Math.abs(reflection) >= 1) {
                return false;
            }
            double[] lower = new double[order - 1];
            for (int i = 0; i < lower.length; i++) {
                lower[i] = (current[i] + reflection * current[order - 2 - i]) / (1 - reflection * reflection);
            }
            current = lower;
        }
        return true;
    }

    /** The factor by which the most persistent disturbance grows in a whole cycle; stable below 1. */
    public static double growthPerCycle(CycleModel model) {
        int lags = model.lagCount();
        if (lags == 0) {
            return 0;
        }
        // Row k says how lag k + 1 depends on the lags at the start of the cycle.
        double[][] response = new double[lags][lags];
        for (int lag = 0; lag < lags; lag++) {
            response[lag][lag] = 1;
        }
        for (int season = 0; season < model.seasons().size(); season++) {
            double[] coefficients = model.standardised(season, model.at(season), lags);
            double[] newest = new double[lags];
            for (int lag = 0; lag < lags; lag++) {
                for (int start = 0; start < lags; start++) {
                    newest[start] += coefficients[lag] * response[lag][start];
                }
            }
            System.arraycopy(response, 0, response, 1, lags - 1);
            response[0] = newest;
        }
        return spectralRadius(new DMatrixRMaj(response));
    }

    private static double spectralRadius(DMatrixRMaj matrix) {
        if (!Arrays.stream(matrix.data).allMatch(Double::isFinite)) {
            return Double.POSITIVE_INFINITY;
        }
        // Unlike an eigensolver, squaring cannot fail to converge on these defective matrices.
        DMatrixRMaj power = matrix.copy();
        DMatrixRMaj square = matrix.createLike();
        double logRadius = 0;
        for (int step = 0; step < 40; step++) {
            double norm = CommonOps_DDRM.elementMaxAbs(power);
            if (norm == 0) {
                return 0;
            }
            logRadius += StrictMath.log(norm) / (double) (1L << step);
            CommonOps_DDRM.divide(power, norm);
            CommonOps_DDRM.mult(power, power, square);
            power.setTo(square);
        }
        return StrictMath.exp(logRadius);
    }
}
