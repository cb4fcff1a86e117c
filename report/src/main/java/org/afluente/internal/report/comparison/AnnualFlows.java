package org.afluente.internal.report.comparison;

import java.util.Arrays;
import org.afluente.internal.fit.correlation.FlowCorrelation;
import org.afluente.internal.model.history.Moments;

/**
 * Statistics of the years' mean flows. A short gap counts at its season's mean; a year with long gaps is left out.
 *
 * @param scores each year in standard deviations from the mean of all, NaN where there is none
 */
public record AnnualFlows(double std, double lag1, double[] scores) {
    private static final int MIN_YEARS = 3;

    static AnnualFlows of(double[] series, Moments moments) {
        long seasons = Arrays.stream(moments.count()).filter(count -> count > 0).count();
        double[] years = FlowCorrelation.excessByYear(series, moments);
        Arrays.setAll(years, year -> years[year] / (double) seasons);
        Moments annual = Moments.withConstantSeasons(years, 1);
        double std = annual.count()[0] < MIN_YEARS ? Double.NaN : annual.std()[0];
        Arrays.setAll(years, year -> std > 0 ? (years[year] - annual.mean()[0]) / std : Double.NaN);
        return new AnnualFlows(std, SeriesStatistics.laggedProduct(years, 1, 1, 1), years);
    }
}
