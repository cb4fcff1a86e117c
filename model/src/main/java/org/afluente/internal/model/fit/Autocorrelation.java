package org.afluente.internal.model.fit;

/** Periodic autocorrelations of one series. Lags pair by date, so gaps and mid-year starts only cost pairs. */
final class Autocorrelation {
    static final double EPSILON = 0x1p-52;

    private final Moments moments;
    private final double[][] bySeasonAndLag;

    Autocorrelation(double[] series, Moments moments, int maxLag) {
        this.moments = moments;
        bySeasonAndLag = new double[seasons()][maxLag + 1];
        for (int season = 0; season < seasons(); season++) {
            bySeasonAndLag[season][0] = 1;
            for (int lag = 1; lag <= maxLag; lag++) {
                bySeasonAndLag[season][lag] = cross(series, moments, series, moments, season, lag, true);
            }
        }
    }

    /**
     * Correlation of {@code lead} in a season with {@code other} {@code lag} periods earlier. The sum is divided by the
     * number of pairs, or else by the larger of the two counts.
     */
    static double cross(
            double[] lead,
            Moments leadMoments,
            double[] other,
            Moments otherMoments,
            int season,
            int lag,
            boolean byPairs) {
        int seasons = leadMoments.count().length;
        int earlier = Math.floorMod(season - lag, seasons);
        double sum = 0;
        int pairs = 0;
        for (int i = season; i < lead.length; i += seasons) {
            if (i >= lag && i - lag < other.length) {
                double product = (lead[i] - leadMoments.mean()[season])
                        * (other[i - lag] - otherMoments.mean()[earlier]);
                if (!Double.isNaN(product)) {
                    sum += product;
                    pairs++;
                }
            }
        }
        if (pairs == 0 || leadMoments.std()[season] < EPSILON || otherMoments.std()[earlier] < EPSILON) {
            return 0;
        }
        int divisor = byPairs
                ? pairs
                : Math.max(leadMoments.count()[season], otherMoments.count()[earlier]);
        return clamp(sum / divisor / (leadMoments.std()[season] * otherMoments.std()[earlier]));
    }

    static double clamp(double correlation) {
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
}
