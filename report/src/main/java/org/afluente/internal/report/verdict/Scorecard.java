package org.afluente.internal.report.verdict;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.afluente.internal.report.comparison.Comparison;
import org.afluente.internal.report.comparison.Experiment;
import org.afluente.internal.report.comparison.Sample;
import org.afluente.internal.report.figures.Figures;

/** Sums a model up in a few figures. Every case has the same rows, so that two models can stand side by side. */
public final class Scorecard {
    private static final double FLOOD_QUANTILE = 0.99;

    private Scorecard() {}

    public static List<Figures.Score> of(Evidence evidence, String period) {
        Experiment experiment = evidence.experiment();
        ToDoubleFunction<Figures.Spread> gap = spread -> Math.abs(spread.p50() - spread.record());
        ToDoubleFunction<Figures.Spread> relativeGap = spread -> gap.applyAsDouble(spread) / spread.record();
        return List.of(
                score("suspects", "Plants that need a look", evidence.suspects().size(), 0, ProseFormat::number),
                score(
                        "negative",
                        "Negative inflows",
                        evidence.negativeShare(Figures.Negatives::generated),
                        evidence.negativeShare(Figures.Negatives::record),
                        ProseFormat::percent),
                score(
                        "std_error",
                        "Error of deviation",
                        average(evidence, Figures.Statistics::std, relativeGap),
                        0,
                        ProseFormat::percent),
                error("skewness_error", "skewness", average(evidence, Figures.Statistics::skewness, gap)),
                error(
                        "lag1_error",
                        "persistence, " + period + " to " + period,
                        average(evidence, Figures.Statistics::lag1, gap)),
                error(
                        "annual_lag1_error",
                        "persistence, year to year",
                        average(evidence, plant -> List.of(plant.annualLag1()), gap)),
                error(
                        "spatial_error",
                        "spatial correlation, by " + period,
                        experiment.spatial().meanGap()),
                error(
                        "annual_spatial_error",
                        "spatial correlation, by year",
                        experiment.annualSpatial().meanGap()),
                droughts("short_droughts", "short", evidence.shortDroughts()),
                droughts("shallow_droughts", "shallow", evidence.shallowDroughts()),
                score(
                        "total_annual_std_ratio",
                        "Annual deviation of the sum, over the record's",
                        evidence.totalAnnualStdRatio(),
                        1,
                        ProseFormat::decimals),
                score(
                        "flood_ratio",
                        "Largest flood over the record's, 99th percentile",
                        floodRatio(experiment
                                .comparisons()
                                .subList(0, evidence.plants().size())),
                        Double.NaN,
                        ProseFormat::decimals));
    }

    /** Over plants and seasons, where the figure exists. */
    private static double average(
            Evidence evidence,
            Function<Figures.Statistics, List<Figures.Spread>> statistic,
            ToDoubleFunction<Figures.Spread> error) {
        return new Sample(evidence.compared().stream()
                        .flatMap(plant -> statistic.apply(plant).stream())
                        .mapToDouble(error)
                        .toArray())
                .mean();
    }

    private static double floodRatio(List<Comparison> plants) {
        return new Sample(plants.stream()
                        .filter(plant -> plant.record().peak() > 0)
                        .flatMapToDouble(plant -> plant.synthetic().stream()
                                .mapToDouble(
                                        each -> each.peak() / plant.record().peak()))
                        .toArray())
                .quantile(FLOOD_QUANTILE);
    }

    private static Figures.Score error(String key, String of, double value) {
        return score(key, "Error of " + of, value, 0, ProseFormat::decimals);
    }

    private static Figures.Score droughts(String key, String fault, Evidence.Count plants) {
        return score(
                key,
                "Plants whose droughts are too " + fault,
                plants.of() == 0 ? Double.NaN : (double) plants.some(),
                (double) Math.round(Evidence.RARE * plants.of()),
                ProseFormat::number);
    }

    private static Figures.Score score(
            String key, String label, double value, double ideal, DoubleFunction<String> format) {
        DoubleFunction<String> text = figure -> Double.isFinite(figure) ? format.apply(figure) : "-";
        return new Figures.Score(key, label, value, ideal, text.apply(value), text.apply(ideal));
    }
}
