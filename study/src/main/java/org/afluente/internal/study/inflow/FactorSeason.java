package org.afluente.internal.study.inflow;

import java.util.List;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.law.FactorNoise;

/**
 * One hydro's model in one season, under a {@link FactorNoise}. The weights relate flows that are measured from their
 * mean, in units of mean − floor. They are not negative and sum to under 1, so lags at their floors leave this season
 * above its own.
 *
 * @param divisor what gives the law's factor a mean of 1, where its formula does not
 * @param weights one for each span
 * @param rows how many dates the weights were fitted to
 */
public record FactorSeason(
        double mean, double floor, double shape, double divisor, List<Span> spans, double[] weights, int rows) {
    /** A season without inflow. */
    static final FactorSeason NONE = constant(0);

    /** The lags from {@code first} to {@code last}, whose flows count together. */
    public record Span(int first, int last) {}

    public static FactorSeason constant(double flow) {
        return new FactorSeason(flow, flow, 0, 1, List.of(), new double[0], 0);
    }

    /** The oldest lag with a weight. */
    public int lagCount() {
        int count = 0;
        for (int span = 0; span < weights.length; span++) {
            count = weights[span] > 0 ? Math.max(count, spans.get(span).last()) : count;
        }
        return count;
    }

    /** ψ in original units, for lags with these means and floors. A lag that never moves gets none. */
    public double[] coefficients(double[] lagMeans, double[] lagFloors) {
        double[] psi = new double[lagMeans.length];
        for (int span = 0; span < weights.length; span++) {
            int from = spans.get(span).first() - 1;
            int to = weights[span] > 0 ? spans.get(span).last() : from;
            double range = 0;
            for (int lag = from; lag < to; lag++) {
                range += lagMeans[lag] - lagFloors[lag];
            }
            for (int lag = from; lag < to; lag++) {
                psi[lag] += lagMeans[lag] > lagFloors[lag] ? weights[span] / range : 0;
            }
        }
        for (int lag = 0; lag < psi.length; lag++) {
            psi[lag] *= mean - floor;
        }
        return psi;
    }

    /** The constant with which lags at their means give this season's. */
    public double base(double[] coefficients, double[] lagMeans) {
        return mean - Vectors.dot(coefficients, lagMeans);
    }
}
