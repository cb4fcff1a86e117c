package org.afluente.internal.fit.equations;

import org.afluente.internal.model.history.Moments;

/** Periodic autocorrelations of one series. Values are paired by date, so a gap removes only its own pairs. */
public final class Autocorrelation {
    public static final double EPSILON = 0x1p-52;

    private final double[] series;
    private final Moments moments;
    private final double[][] bySeasonAndLag;

    /** For {@code byPairs}, see {@link #cross}. */
    Autocorrelation(double[] series, Moments moments, int maxLag, boolean byPairs) {
        this.series = series;
        this.moments = moments;
        bySeasonAndLag = new double[seasons()][maxLag + 1];
        for (int season = 0; season < seasons(); season++) {
            bySeasonAndLag[season][0] = 1;
            for (int lag = 1; lag <= maxLag; lag++) {
                bySeasonAndLag[season][lag] = cross(series, moments, season, lag, byPairs);
            }
        }
    }

    /**
     * Correlation of {@code lead} in a season with this series {@code lag} periods earlier. The sum is divided by the
     * number of pairs, or else by the larger of the two counts.
     */
    double cross(double[] lead, Moments leadMoments, int season, int lag, boolean byPairs) {
        int seasons = leadMoments.count().length;
        int earlier = Math.floorMod(season - lag, seasons);
        double sum = 0;
        int pairs = 0;
        for (int i = season; i < lead.length; i += seasons) {
            if (i >= lag && i - lag < series.length) {
                double product = (lead[i] - leadMoments.mean()[season]) * (series[i - lag] - moments.mean()[earlier]);
                if (!Double.isNaN(product)) {
                    sum += product;
                    pairs++;
                }
            }
        }
        if (pairs == 0 || leadMoments.std()[season] < EPSILON || moments.std()[earlier] < EPSILON) {
            return 0;
        }
        int divisor = byPairs ? pairs : Math.max(leadMoments.count()[season], moments.count()[earlier]);
        return clamp(sum / divisor / (leadMoments.std()[season] * moments.std()[earlier]));
    }

    public static double clamp(double correlation) {
        return Math.max(-1, Math.min(1, correlation));
    }

    int seasons() {
        return moments.count().length;
    }

    Moments moments() {
        return moments;
    }

    /** Correlation between lags i and j of a season, lag 0 being the season itself. */
    double between(int season, int i, int j) {
        return bySeasonAndLag[Math.floorMod(season - Math.min(i, j), seasons())][Math.abs(i - j)];
    }

    /** Correlations of one lag of a season with lags 1 to {@code order}. */
    double[] row(int season, int lag, int order) {
        double[] row = new double[order];
        for (int other = 1; other <= order; other++) {
            row[other - 1] = between(season, lag, other);
        }
        return row;
    }
}
