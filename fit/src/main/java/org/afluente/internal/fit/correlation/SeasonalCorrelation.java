package org.afluente.internal.fit.correlation;

import java.util.SortedMap;
import java.util.TreeMap;

/** Correlation between hydros: pooled, and per season where there are enough years. */
public record SeasonalCorrelation(double[][] pooled, SortedMap<Integer, double[][]> bySeasonIndex) {
    private static final int MIN_DATES_PER_SEASON = 30;

    /** Of standardised series, by hydro and date. Date i belongs to season i mod {@code seasons}; NaN marks a gap. */
    public static SeasonalCorrelation of(double[][] series, int seasons) {
        PairSums pooled = new PairSums(series.length);
        SortedMap<Integer, double[][]> bySeason = new TreeMap<>();
        for (int season = 0; season < seasons; season++) {
            PairSums sums = PairSums.of(series, season, seasons);
            pooled.add(sums);
            if (seasons > 1 && sums.fewestSharedDates() >= MIN_DATES_PER_SEASON) {
                bySeason.put(season, sums.correlation());
            }
        }
        return new SeasonalCorrelation(pooled.correlation(), bySeason);
    }
}
