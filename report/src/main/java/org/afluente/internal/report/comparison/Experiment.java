package org.afluente.internal.report.comparison;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.study.correlation.CorrelationProfiles;

/** Takes the same statistics of the record and of many synthetic records: for each plant, then for their sum. */
public final class Experiment {
    private static final int MIN_RECORDS = 100;
    private static final int MAX_RECORDS = 500;
    private static final long VALUE_BUDGET = 35_000_000;
    /** Only this many records get a correlation matrix, which varies little between them. */
    private static final int CORRELATED_RECORDS = 20;

    private final Timeline timeline;
    private final double[][] thresholds;
    private final int[] mapped;
    private final int records;
    private final List<Comparison> comparisons;
    private final SpatialCorrelation spatial;
    private final SpatialCorrelation annualSpatial;

    private record Measurement(SeriesStatistics[] statistics, double[][] correlation) {}

    public Experiment(RunDescription run, CorrelationProfiles profiles, Timeline timeline, int threads) {
        this.timeline = timeline;
        List<EntityModel> plants = run.entities(EntityClass.INFLOW);
        long values = (plants.size() + 1L) * timeline.periods();
        records = (int) Math.max(MIN_RECORDS, Math.min(MAX_RECORDS, VALUE_BUDGET / values / 50 * 50));
        double bytesPerMeasurement = 32.0 * timeline.seasons() + 8.0 * timeline.periods() / timeline.seasons() + 400;
        SizeLimits.requireHeap(
                run.study(), "the report", bytesPerMeasurement * plants.size() * records + 24.0 * values * threads);

        double[][] record = timeline.compared();
        double[][] means = new double[plants.size()][];
        Arrays.setAll(means, plant -> seasonalMeans(record[plant], plants.get(plant), run.stages()));
        thresholds = withSum(means, timeline.seasons());
        mapped = SpatialCorrelation.choose(means);

        Measurement recorded = measure(record, true);
        SyntheticRecords source = new SyntheticRecords(run, profiles, timeline, records, threads);
        List<Measurement> synthetic =
                Parallel.map(records, threads, index -> measure(source.draw(index), index < CORRELATED_RECORDS));
        comparisons = IntStream.rangeClosed(0, plants.size())
                .mapToObj(series -> new Comparison(
                        recorded.statistics()[series],
                        synthetic.stream()
                                .map(each -> each.statistics()[series])
                                .toList()))
                .toList();
        List<Measurement> correlated = synthetic.subList(0, CORRELATED_RECORDS);
        spatial = SpatialCorrelation.of(
                mapped,
                recorded.correlation(),
                correlated.stream().map(Measurement::correlation).toList());
        annualSpatial = SpatialCorrelation.of(
                mapped,
                annualCorrelation(recorded),
                correlated.stream().map(this::annualCorrelation).toList());
    }

    /** The rows, and after them their sum, which is NaN wherever a row is. */
    public static double[][] withSum(double[][] rows, int length) {
        double[] sum = new double[length];
        for (double[] row : rows) {
            for (int index = 0; index < length; index++) {
                sum[index] += row[index];
            }
        }
        double[][] all = Arrays.copyOf(rows, rows.length + 1);
        all[rows.length] = sum;
        return all;
    }

    public int records() {
        return records;
    }

    public List<Comparison> comparisons() {
        return comparisons;
    }

    public SpatialCorrelation spatial() {
        return spatial;
    }

    /** Of the years' mean flows. */
    public SpatialCorrelation annualSpatial() {
        return annualSpatial;
    }

    private double[][] annualCorrelation(Measurement record) {
        double[][] scores = Arrays.stream(record.statistics())
                .map(series -> series.annual().scores())
                .toArray(double[][]::new);
        return SpatialCorrelation.matrix(scores, mapped);
    }

    private Measurement measure(double[][] inflows, boolean correlate) {
        double[][] series = withSum(inflows, timeline.periods());
        double[][] scores = new double[correlate ? series.length : 1][timeline.periods()];
        SeriesStatistics[] statistics = new SeriesStatistics[series.length];
        for (int index = 0; index < series.length; index++) {
            Droughts droughts = Droughts.of(series[index], thresholds[index], timeline.hm3PerM3s());
            statistics[index] =
                    SeriesStatistics.of(series[index], timeline.seasons(), droughts, scores[correlate ? index : 0]);
        }
        return new Measurement(statistics, SpatialCorrelation.matrix(scores, correlate ? mapped : new int[0]));
    }

    /** The record's, or the model's where the record has none. */
    private double[] seasonalMeans(double[] record, EntityModel plant, List<Stage> stages) {
        Moments moments = Moments.withConstantSeasons(record, timeline.seasons());
        double[] means = moments.mean();
        for (int season : timeline.studied()) {
            int stageId = stages.get(timeline.stage(season)).id();
            if (moments.count()[season] == 0) {
                means[season] = plant.stats().stream()
                        .filter(stats -> stats.stageId() == stageId)
                        .mapToDouble(SeasonalStats::mean)
                        .findFirst()
                        .orElse(0);
            }
        }
        return means;
    }
}
