package org.afluente.internal.model.fit;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Spatial correlation of the fit's residuals: pooled, and per season where there are enough years. */
public record ResidualCorrelation(double[][] pooled, SortedMap<Integer, double[][]> bySeasonIndex) {
    private static final int MIN_DATES_PER_SEASON = 30;

    public static ResidualCorrelation of(double[][] series, List<CycleModel> models) {
        int hydros = series.length;
        int seasons = models.get(0).seasons().size();
        double[][] residuals = new double[hydros][];
        Arrays.setAll(residuals, hydro -> models.get(hydro).residuals(series[hydro], false));
        PairSums pooled = new PairSums(hydros);
        SortedMap<Integer, double[][]> bySeason = new TreeMap<>();
        for (int season = 0; season < seasons; season++) {
            PairSums sums = PairSums.of(residuals, season, seasons);
            pooled.add(sums);
            if (seasons > 1 && sums.fewestSharedDates() >= MIN_DATES_PER_SEASON) {
                bySeason.put(season, sums.correlation());
            }
        }
        return new ResidualCorrelation(pooled.correlation(), bySeason);
    }
}
