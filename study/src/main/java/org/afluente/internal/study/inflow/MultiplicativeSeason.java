package org.afluente.internal.study.inflow;

import org.afluente.internal.model.Vectors;

/**
 * One hydro's multiplicative model in one season. The weights relate flows that are measured from their mean, in units
 * of mean − floor. They are not negative and sum to under 1, so lags at their floors leave this season above its own.
 *
 * @param weights lag 1 first
 * @param annualWeight that of the last {@code annualLags} flows together
 * @param rows how many dates the weights were fitted to
 */
public record MultiplicativeSeason(
        double mean, double floor, double tau, double[] weights, double annualWeight, int annualLags, int rows) {
    /** A season without inflow. */
    public static final MultiplicativeSeason NONE = new MultiplicativeSeason(0, 0, 0, new double[0], 0, 0, 0);

    /** The oldest lag with a weight. */
    public int lagCount() {
        int count = weights.length;
        while (count > 0 && weights[count - 1] == 0) {
            count--;
        }
        return Math.max(count, annualWeight > 0 ? annualLags : 0);
    }

    /** ψ in original units, for lags with these means and floors. A lag that never moves gets none. */
    public double[] coefficients(double[] lagMeans, double[] lagFloors) {
        double annualRange = 0;
        for (int lag = 0; annualWeight > 0 && lag < annualLags; lag++) {
            annualRange += lagMeans[lag] - lagFloors[lag];
        }
        double[] psi = new double[lagMeans.length];
        for (int lag = 0; lag < lagCount(); lag++) {
            double range = lagMeans[lag] - lagFloors[lag];
            if (range > 0) {
                double own = lag < weights.length ? weights[lag] / range : 0;
                double annual = annualWeight > 0 && lag < annualLags ? annualWeight / annualRange : 0;
                psi[lag] = (mean - floor) * (own + annual);
            }
        }
        return psi;
    }

    /** The constant with which lags at their means give this season's. */
    public double base(double[] coefficients, double[] lagMeans) {
        return mean - Vectors.dot(coefficients, lagMeans);
    }
}
