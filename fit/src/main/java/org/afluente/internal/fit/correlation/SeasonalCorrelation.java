package org.afluente.internal.fit.correlation;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import org.afluente.internal.model.input.FactorForm;

/** Correlation between hydros, as a row for each: pooled, and per season where there are enough years. */
public record SeasonalCorrelation(double[][] pooled, SortedMap<Integer, double[][]> bySeasonIndex) {
    private static final int MIN_DATES_PER_SEASON = 30;

    /** Of standardised series, by hydro and date. Date i belongs to season i mod {@code seasons}; NaN marks a gap. */
    public static SeasonalCorrelation of(double[][] series, int seasons, FactorForm form) {
        return form == FactorForm.THIN ? thinFactors(series, seasons) : matrices(series, seasons);
    }

    private static SeasonalCorrelation matrices(double[][] series, int seasons) {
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

    /** The pooled factor is as wide as all the seasons' together, so a few short records do not bring it in. */
    private static SeasonalCorrelation thinFactors(double[][] series, int seasons) {
        SortedMap<Integer, double[][]> bySeason = new TreeMap<>();
        for (int season = 0; seasons > 1 && season < seasons; season++) {
            ThinFactor factor = ThinFactor.of(series, season, seasons);
            if (2
                            * Arrays.stream(factor.counts())
                                    .filter(count -> count >= MIN_DATES_PER_SEASON)
                                    .count()
                    > series.length) {
                bySeason.put(season, factor.rows());
            }
        }
        return new SeasonalCorrelation(ThinFactor.of(series, 0, 1).rows(), bySeason);
    }
}
