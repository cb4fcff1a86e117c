package org.afluente.internal.fit.equations;

import java.util.Arrays;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.study.inflow.SeasonModel;

/** PAR(p)-A: the lags, and the mean of the twelve months before, as regressors. */
final class AnnualRegression implements Regression {
    private final Autocorrelation rho;
    private final Moments annual;
    private final boolean alwaysLagged;

    /** By season and lag from 0: correlation with the annual mean that ends just before the season. */
    private final double[][] withAnnual;

    /** Unless {@code alwaysLagged}, a season that has nothing to do with its first lag gets none. */
    AnnualRegression(double[] annualMeans, Autocorrelation rho, int maxOrder, boolean alwaysLagged) {
        this.rho = rho;
        this.alwaysLagged = alwaysLagged;
        annual = Moments.of(annualMeans, rho.seasons());
        withAnnual = new double[rho.seasons()][maxOrder + 1];
        for (int season = 0; season < rho.seasons(); season++) {
            for (int lag = 0; lag <= maxOrder; lag++) {
                withAnnual[season][lag] = rho.cross(annualMeans, annual, previous(season), lag - 1, false);
            }
        }
    }

    /** The mean of the twelve values up to each one; NaN where the next value, which it predicts, is missing. */
    static double[] annualMeans(double[] series) {
        double[] means = new double[series.length];
        Arrays.fill(means, Double.NaN);
        for (int last = SeasonModel.ANNUAL_LAGS - 1; last + 1 < series.length; last++) {
            double sum = 0;
            for (int i = last + 1 - SeasonModel.ANNUAL_LAGS; i <= last; i++) {
                sum += series[i];
            }
            means[last] = Double.isNaN(series[last + 1]) ? Double.NaN : sum / SeasonModel.ANNUAL_LAGS;
        }
        return means;
    }

    @Override
    public int select(int season, int ceiling) {
        double threshold = SIGNIFICANCE / Math.sqrt(rho.moments().count()[season]);
        int order = 0;
        for (int lag = 1; lag <= ceiling && usable(season); lag++) {
            double partial = partialCorrelation(season, lag);
            if (Double.isNaN(partial) || (lag == 1 && partial == 0 && !alwaysLagged)) {
                break;
            }
            order = lag == 1 || Math.abs(partial) > threshold ? lag : order;
        }
        return order;
    }

    @Override
    public SeasonModel solve(int season, int order) {
        double[] target = row(season, 0, order);
        double[] solution = usable(season) ? LinearSystem.solve(matrix(season, order), target) : null;
        SeasonModel model = SeasonModel.UNKNOWN
                .withStats(rho.moments().mean()[season], rho.moments().std()[season])
                .withAnnual(
                        solution == null ? 0 : solution[order],
                        annual.mean()[previous(season)],
                        annual.std()[previous(season)]);
        return solution == null || order == 0
                ? model
                : model.withTerms(Arrays.copyOf(solution, order), Regression.ratio(1 - Vectors.dot(solution, target)));
    }

    @Override
    public boolean countsAsRefit(SeasonModel model) {
        return model.phi().length > 0;
    }

    /** Between the season and one lag, given the lags in between and the annual mean; NaN where singular. */
    private double partialCorrelation(int season, int lag) {
        double[] near = row(season, 0, lag - 1);
        double[] far = row(season, lag, lag - 1);
        double[] nearWeights = LinearSystem.solve(matrix(season, lag - 1), near);
        double[] farWeights = LinearSystem.solve(matrix(season, lag - 1), far);
        if (nearWeights == null || farWeights == null) {
            return Double.NaN;
        }
        double variances = (1 - Vectors.dot(near, nearWeights)) * (1 - Vectors.dot(far, farWeights));
        double covariance = rho.between(season, 0, lag) - Vectors.dot(near, farWeights);
        return variances > 0 ? Autocorrelation.clamp(covariance / Math.sqrt(variances)) : 0;
    }

    /** Correlations among lags 1 to {@code order} and, last, the annual mean. */
    private double[][] matrix(int season, int order) {
        double[][] matrix = new double[order + 1][];
        matrix[order] = new double[order + 1];
        for (int lag = 1; lag <= order; lag++) {
            matrix[lag - 1] = row(season, lag, order);
            matrix[order][lag - 1] = withAnnual[season][lag];
        }
        matrix[order][order] = 1;
        return matrix;
    }

    private double[] row(int season, int lag, int order) {
        double[] row = Arrays.copyOf(rho.row(season, lag, order), order + 1);
        row[order] = withAnnual[season][lag];
        return row;
    }

    private boolean usable(int season) {
        return rho.moments().std()[season] > 0 && annual.std()[previous(season)] > 0;
    }

    private int previous(int season) {
        return Math.floorMod(season - 1, rho.seasons());
    }
}
