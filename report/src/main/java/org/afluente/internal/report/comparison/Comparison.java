package org.afluente.internal.report.comparison;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.afluente.internal.report.figures.Figures;

/** One series' statistics on the record, and on each synthetic record. */
public record Comparison(SeriesStatistics record, List<SeriesStatistics> synthetic) {
    public boolean hasRecord() {
        return !Double.isNaN(record.overallMean());
    }

    public Sample sample(ToDoubleFunction<SeriesStatistics> statistic) {
        return new Sample(synthetic.stream().mapToDouble(statistic).toArray());
    }

    Figures.Spread spread(ToDoubleFunction<SeriesStatistics> statistic) {
        return sample(statistic).against(statistic.applyAsDouble(record));
    }

    public Figures.Statistics figures(int[] seasons) {
        return new Figures.Statistics(
                spreads(seasons, SeriesStatistics::mean),
                spreads(seasons, SeriesStatistics::std),
                spreads(seasons, SeriesStatistics::skewness),
                spreads(seasons, SeriesStatistics::lag1),
                spreads(IntStream.range(0, SeriesStatistics.LAGS).toArray(), SeriesStatistics::autocorrelation),
                spread(SeriesStatistics::overallMean),
                drought(each -> each.droughts().longestRun(), true),
                drought(each -> each.droughts().meanRun(), false),
                drought(each -> each.droughts().largestDeficitHm3(), false),
                drought(each -> each.droughts().meanDeficitHm3(), false),
                spread(each -> each.annual().std()),
                spread(each -> each.annual().lag1()));
    }

    private List<Figures.Spread> spreads(int[] indices, Function<SeriesStatistics, double[]> statistic) {
        return Arrays.stream(indices)
                .mapToObj(index -> spread(each -> statistic.apply(each)[index]))
                .toList();
    }

    private Figures.Drought drought(ToDoubleFunction<SeriesStatistics> statistic, boolean whole) {
        Sample sample = sample(statistic);
        double recorded = statistic.applyAsDouble(record);
        return new Figures.Drought(sample.against(recorded), sample.shareAtLeast(recorded), sample.histogram(whole));
    }
}
