package org.afluente.internal.report.verdict;

import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.Text;
import org.afluente.internal.report.comparison.Comparison;
import org.afluente.internal.report.comparison.Droughts;
import org.afluente.internal.report.comparison.Sample;
import org.afluente.internal.report.comparison.SeriesStatistics;
import org.afluente.internal.report.figures.Figures;

/** Asks whether the record could be one of the model's synthetic records. A message quotes their median, as the page does. */
public record AgreementChecks(int[] seasons, Figures.Calendar calendar, int series) {
    private static final double MATERIAL_MEAN = 0.05;
    private static final double MATERIAL_STD = 0.15;
    private static final double MATERIAL_AUTOCORRELATION = 0.1;
    /** A season without variance has no sampling error, so it is allowed only the rounding of typed figures. */
    private static final double NEGLIGIBLE_M3S = 1e-3;

    /** The worst concern of each kind, if it is beyond its limit. */
    public List<Figures.Concern> of(Comparison comparison) {
        if (!comparison.hasRecord()) {
            return List.of();
        }
        return Stream.of(mean(comparison), deviation(comparison), persistence(comparison), droughts(comparison))
                .flatMap(AgreementChecks::worst)
                .toList();
    }

    /** For the sum of all plants, also how much its years vary, which decides how much water is worth storing. */
    public List<Figures.Concern> ofTotal(Comparison comparison) {
        // There is one such test however many plants there are, so it is held to the threshold of a lone series.
        AlarmThreshold threshold = new AlarmThreshold(seasons.length + 1L);
        Figures.Concern annual = deviation(comparison, each -> each.annual().std(), " from year to year", threshold);
        return Stream.concat(of(comparison).stream(), worst(Stream.of(annual))).toList();
    }

    public static Stream<Figures.Concern> worst(Stream<Figures.Concern> concerns) {
        return concerns
                .filter(concern -> concern.severity() > 1)
                .max(Comparator.comparingDouble(Figures.Concern::severity))
                .stream();
    }

    private Stream<Figures.Concern> mean(Comparison comparison) {
        return overallAndBySeason(SeriesStatistics::mean, (statistic, when) -> {
            Sample sample = comparison.sample(statistic);
            double typical = sample.quantile(0.5);
            double record = statistic.applyAsDouble(comparison.record());
            double material = Math.max(NEGLIGIBLE_M3S, MATERIAL_MEAN * Math.abs(record));
            return new Figures.Concern(
                    "mean",
                    seasonalThreshold().severity(record - sample.mean(), sample.std(), material),
                    "The model is too " + (typical > record ? "wet" : "dry") + when + ": it averages "
                            + ProseFormat.number(typical) + " m³/s, and the record " + ProseFormat.number(record)
                            + ".");
        });
    }

    private Stream<Figures.Concern> deviation(Comparison comparison) {
        return overallAndBySeason(
                SeriesStatistics::std,
                (statistic, when) -> deviation(comparison, statistic, when, seasonalThreshold()));
    }

    private Figures.Concern deviation(
            Comparison comparison,
            ToDoubleFunction<SeriesStatistics> statistic,
            String when,
            AlarmThreshold threshold) {
        double typical = comparison.sample(statistic).quantile(0.5);
        double record = statistic.applyAsDouble(comparison.record());
        // On this scale a deviation is close to normal even in a short record (Wilson and Hilferty, 1931).
        Sample roots = comparison.sample(each -> twoThirdsPower(statistic.applyAsDouble(each)));
        double root = twoThirdsPower(record);
        double material = Math.max(NEGLIGIBLE_M3S, MATERIAL_STD * 2 / 3 * root);
        return new Figures.Concern(
                "deviation",
                threshold.severity(root - roots.mean(), roots.std(), material),
                "The model varies too " + (typical > record ? "much" : "little") + when
                        + ": its standard deviation is " + ProseFormat.number(typical)
                        + " m³/s, and the record's " + ProseFormat.number(record) + ".");
    }

    private Stream<Figures.Concern> persistence(Comparison comparison) {
        Sample sample = comparison.sample(each -> each.autocorrelation()[0]);
        double typical = sample.quantile(0.5);
        double record = comparison.record().autocorrelation()[0];
        double severity =
                new AlarmThreshold(series).severity(record - sample.mean(), sample.std(), MATERIAL_AUTOCORRELATION);
        return Stream.of(new Figures.Concern(
                "persistence",
                sample.excludes(record) ? severity : 0,
                "The model has too " + (typical > record ? "much" : "little") + " memory: one "
                        + calendar.periodName()
                        + " correlates with the next at " + ProseFormat.decimals(typical) + ", and at "
                        + ProseFormat.decimals(record) + " on record."));
    }

    private Stream<Figures.Concern> droughts(Comparison comparison) {
        Droughts record = comparison.record().droughts();
        Sample runs = comparison.sample(each -> each.droughts().longestRun());
        Sample deficits = comparison.sample(each -> each.droughts().largestDeficitHm3());
        return Stream.of(
                new Figures.Concern(
                        "drought",
                        droughtSeverity(runs, record.longestRun()),
                        "The model's droughts are too short: the longest on record lasted "
                                + Text.count(Math.round(record.longestRun()), calendar.periodName())
                                + ", against a typical "
                                + ProseFormat.number(runs.quantile(0.5)) + " in a synthetic record."),
                new Figures.Concern(
                        "drought",
                        droughtSeverity(deficits, record.largestDeficitHm3()),
                        "The model's droughts are too mild: the worst on record lacked "
                                + ProseFormat.number(record.largestDeficitHm3()) + " hm³, against a typical "
                                + ProseFormat.number(deficits.quantile(0.5)) + " in a synthetic record."));
    }

    /** A model without any drought fails the check of its mean or deviation instead. */
    private double droughtSeverity(Sample synthetic, double record) {
        double level =
                Math.max(synthetic.quantile(1), synthetic.gumbelLevel(new AlarmThreshold(2L * series).probability()));
        return level > 0 ? record / level : 0;
    }

    /** A bias that is too small to show in any one season may show over all of them. */
    private Stream<Figures.Concern> overallAndBySeason(
            Function<SeriesStatistics, double[]> statistic,
            BiFunction<ToDoubleFunction<SeriesStatistics>, String, Figures.Concern> check) {
        return Stream.concat(
                Stream.of(check.apply(each -> Sample.meanOf(statistic.apply(each)), "")),
                IntStream.range(0, seasons.length)
                        .mapToObj(index -> check.apply(
                                each -> statistic.apply(each)[seasons[index]],
                                " in " + calendar.seasons().get(index))));
    }

    private AlarmThreshold seasonalThreshold() {
        return new AlarmThreshold((seasons.length + 1L) * series);
    }

    private static double twoThirdsPower(double value) {
        return StrictMath.cbrt(value * value);
    }
}
