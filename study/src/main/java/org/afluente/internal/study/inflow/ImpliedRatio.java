package org.afluente.internal.study.inflow;

/** The residual ratio that gives a season unit variance under the autocorrelations that the model itself implies. */
public final class ImpliedRatio {
    private static final int MAX_CYCLES = 20_000;
    private static final double CONVERGED = 1e-15;

    private final CycleModel model;
    private final int lags;

    /** By season and lag, from 0. */
    private final double[][] rho;

    public ImpliedRatio(CycleModel model, int lags) {
        this.model = model;
        this.lags = lags;
        int seasons = model.seasons().size();
        rho = new double[seasons][lags + 1];
        double[][] coefficients = new double[seasons][];
        for (int season = 0; season < seasons; season++) {
            rho[season][0] = 1;
            coefficients[season] = model.standardised(season, model.at(season), lags);
        }
        // A stable model forgets its starting values, so repeating the cycle converges.
        double change = 1;
        for (int cycle = 0; cycle < MAX_CYCLES && change > CONVERGED; cycle++) {
            change = 0;
            for (int season = 0; season < seasons; season++) {
                for (int lag = 1; lag <= lags; lag++) {
                    double implied = implied(season, coefficients[season], lag);
                    change = Math.max(change, Math.abs(implied - rho[season][lag]));
                    rho[season][lag] = implied;
                }
            }
        }
    }

    /** For a stage of this season; NaN where its terms explain more than all the variance. */
    public double of(int season, SeasonModel terms) {
        double[] coefficients = model.standardised(season, terms, lags);
        double unexplained = 1;
        for (int lag = 1; lag <= lags; lag++) {
            unexplained -= coefficients[lag - 1] * implied(season, coefficients, lag);
        }
        return unexplained > SeasonModel.ROUNDING && Double.isFinite(unexplained)
                ? Math.sqrt(Math.min(1, unexplained))
                : Double.NaN;
    }

    private double implied(int season, double[] coefficients, int lag) {
        double sum = 0;
        for (int other = 1; other <= lags; other++) {
            sum += coefficients[other - 1]
                    * rho[Math.floorMod(season - Math.min(lag, other), rho.length)][Math.abs(lag - other)];
        }
        return sum;
    }
}
