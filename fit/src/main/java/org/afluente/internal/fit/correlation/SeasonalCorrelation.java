package org.afluente.internal.fit.correlation;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.afluente.internal.model.input.FactorForm;

/**
 * Correlation between hydros, as a row for each: pooled, and per season where there are enough years.
 *
 * @param leastShares by hydro, its least share of the dates of any thin factor that a season uses; empty for matrices
 */
public record SeasonalCorrelation(
        double[][] pooled, SortedMap<Integer, double[][]> bySeasonIndex, double[] leastShares) {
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
        return new SeasonalCorrelation(pooled.correlation(), bySeason, new double[0]);
    }

    /** The pooled factor is as wide as all the seasons' together, so a few short records do not bring it in. */
    private static SeasonalCorrelation thinFactors(double[][] series, int seasons) {
        ThinFactor pooled = ThinFactor.of(series, 0, 1);
        SortedMap<Integer, double[][]> bySeason = new TreeMap<>();
        double[] shares = DoubleStream.generate(() -> 1).limit(series.length).toArray();
        for (int season = 0; season < seasons; season++) {
            ThinFactor own = ThinFactor.of(series, season, seasons);
            long longEnough = Arrays.stream(own.counts())
                    .filter(count -> count >= MIN_DATES_PER_SEASON)
                    .count();
            boolean hasOwn = seasons > 1 && 2 * longEnough > series.length;
            if (hasOwn) {
                bySeason.put(season, own.rows());
            }
            Arrays.setAll(shares, hydro -> Math.min(shares[hydro], (hasOwn ? own : pooled).share(hydro)));
        }
        return new SeasonalCorrelation(pooled.rows(), bySeason, shares);
    }
}
