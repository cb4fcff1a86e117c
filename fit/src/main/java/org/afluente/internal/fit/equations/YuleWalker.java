package org.afluente.internal.fit.equations;

import org.afluente.internal.model.Vectors;
import org.afluente.internal.study.inflow.SeasonModel;
import org.jspecify.annotations.Nullable;

/** The periodic Yule-Walker equations. */
record YuleWalker(Autocorrelation rho) implements Regression {
    /** The largest lag whose partial autocorrelation is significant. */
    @Override
    public int select(int season, int ceiling) {
        int order = 0;
        double threshold = SIGNIFICANCE / Math.sqrt(rho.moments().count()[season]);
        for (int lag = 1; lag <= ceiling && rho.moments().std()[season] > 0; lag++) {
            double[] phi = coefficients(season, lag);
            if (phi == null) {
                break;
            }
            order = Math.abs(phi[lag - 1]) > threshold ? lag : order;
        }
        return order;
    }

    @Override
    public SeasonModel solve(int season, int order) {
        SeasonModel whiteNoise = SeasonModel.UNKNOWN.withStats(
                rho.moments().mean()[season], rho.moments().std()[season]);
        double[] phi = coefficients(season, order);
        return phi == null
                ? whiteNoise
                : whiteNoise.withTerms(phi, Regression.ratio(1 - Vectors.dot(phi, rho.row(season, 0, order))));
    }

    @Override
    public boolean countsAsRefit(SeasonModel model) {
        return true;
    }

    private double @Nullable [] coefficients(int season, int order) {
        double[][] matrix = new double[order][];
        for (int lag = 1; lag <= order; lag++) {
            matrix[lag - 1] = rho.row(season, lag, order);
        }
        return LinearSystem.solve(matrix, rho.row(season, 0, order));
    }
}
