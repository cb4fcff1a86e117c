package org.afluente.internal.report.verdict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.report.comparison.Sample;
import org.afluente.internal.report.comparison.SpatialCorrelation;
import org.afluente.internal.report.comparison.Timeline;
import org.afluente.internal.report.figures.Figures;
import org.afluente.internal.report.scenarios.TreeMoments;

/** The checks on a plant that need no synthetic record of its own. A concern counts from a severity above 1. */
public final class PlantChecks {
    /** Negative inflows are reported once their share exceeds the record's by this much. */
    private static final double MATERIAL_NEGATIVE = 0.1;

    private static final double MATERIAL_CORRELATION = 0.4;
    private static final double MATERIAL_TREE_MEAN = 0.2;
    private static final double MATERIAL_TREE_ROOT = 0.15;
    /** Real floods reach 6 or 8 deviations of the other years; a slipped decimal point reaches dozens. */
    private static final double OUTLIER = 12;

    /** The least outlier, as a share of the mean flow. Without it, any change in a nearly constant season counts. */
    private static final double MATERIAL_OUTLIER = 0.25;

    private static final int OUTLIER_MIN_YEARS = 10;
    private static final double UNSTABLE = 1_000;

    private PlantChecks() {}

    public static Stream<Figures.Concern> negatives(Figures.Negatives shares, boolean truncated) {
        boolean known = !Double.isNaN(shares.record());
        return Stream.of(new Figures.Concern(
                "negative",
                (shares.generated() - (known ? shares.record() : 0)) / MATERIAL_NEGATIVE,
                ProseFormat.percent(shares.generated()) + " of the generated inflows "
                        + (truncated ? "fall below zero and are raised to it" : "are negative")
                        + (known ? ", against " + ProseFormat.percent(shares.record()) + " on record." : ".")));
    }

    /** An outlier inflates the fitted deviation, so each value is measured in deviations of the other years. */
    public static Stream<Figures.Concern> outliers(double[] noise, Timeline timeline, int plant) {
        double[] record = timeline.record(plant);
        double[] seasonalMeans =
                Moments.withConstantSeasons(record, timeline.seasons()).mean();
        double material = MATERIAL_OUTLIER
                * Sample.meanOf(Arrays.stream(record).map(Math::abs).toArray());
        List<Figures.Concern> concerns = new ArrayList<>();
        for (int season : timeline.studied()) {
            int[] known = IntStream.iterate(season, index -> index < noise.length, index -> index + timeline.seasons())
                    .filter(index -> !Double.isNaN(noise[index]))
                    .toArray();
            if (known.length < OUTLIER_MIN_YEARS) {
                continue;
            }
            double centre = Sample.meanOf(
                    Arrays.stream(known).mapToDouble(index -> noise[index]).toArray());
            int worst = Arrays.stream(known)
                    .boxed()
                    .max(Comparator.comparingDouble(index -> Math.abs(noise[index] - centre)))
                    .orElseThrow();
            Sample others = new Sample(Arrays.stream(known)
                    .filter(index -> index != worst)
                    .mapToDouble(index -> noise[index])
                    .toArray());
            // A stream that is dry in all other years would otherwise be infinitely far out.
            double distance = Math.abs(noise[worst] - others.mean()) / Math.max(others.std(), 0.05);
            concerns.add(new Figures.Concern(
                    "outlier",
                    Math.min(distance / OUTLIER, Math.abs(record[worst] - seasonalMeans[season]) / material),
                    "The record has " + ProseFormat.number(record[worst]) + " m³/s in " + timeline.date(worst)
                            + ", a surprise of at least " + Math.round(Math.floor(distance))
                            + " standard deviations by the other years. Check the value."));
        }
        return concerns.stream();
    }

    public static Stream<Figures.Concern> correlation(SpatialCorrelation spatial, int plant, List<EntityModel> plants) {
        int row = Arrays.binarySearch(spatial.plants(), plant);
        int size = spatial.plants().length;
        AlarmThreshold threshold = new AlarmThreshold(size * (size - 1L) / 2);
        IntToDoubleFunction severity = column -> threshold.severity(
                spatial.record()[row][column] - spatial.generated()[row][column],
                spatial.scatter()[row][column],
                MATERIAL_CORRELATION);
        return IntStream.range(0, row < 0 ? 0 : size)
                .filter(column -> severity.applyAsDouble(column) > 1)
                .mapToObj(column -> new Figures.Concern(
                        "correlation",
                        severity.applyAsDouble(column),
                        "Its correlation with "
                                + name(plants.get(spatial.plants()[column])) + " is "
                                + ProseFormat.decimals(spatial.generated()[row][column]) + " in the model and "
                                + ProseFormat.decimals(spatial.record()[row][column]) + " on record."));
    }

    private static String name(EntityModel plant) {
        return ProseFormat.name(plant.entity().id(), plant.entity().name());
    }

    public static Stream<Figures.Concern> tree(TreeMoments.Overall noise, int plants) {
        AlarmThreshold threshold = new AlarmThreshold(2L * plants);
        // The cube root of a mean square is close to normal (Wilson and Hilferty, 1931).
        double variance = 2 / (9 * noise.draws());
        double rootGap = StrictMath.cbrt(noise.meanSquare()) - (1 - variance);
        return Stream.of(
                new Figures.Concern(
                        "tree",
                        threshold.severity(noise.mean(), 1 / Math.sqrt(noise.draws()), MATERIAL_TREE_MEAN),
                        "The opening tree is too " + (noise.mean() > 0 ? "wet" : "dry") + ": its noise averages "
                                + ProseFormat.decimals(noise.mean()) + " and should average 0."),
                new Figures.Concern(
                        "tree",
                        threshold.severity(rootGap, Math.sqrt(variance), MATERIAL_TREE_ROOT),
                        "The opening tree is too " + (rootGap > 0 ? "wide" : "narrow")
                                + ": the root mean square of its noise is "
                                + ProseFormat.decimals(Math.sqrt(noise.meanSquare())) + " and should be 1."));
    }

    public static Stream<Figures.Concern> stability(List<Finding> warnings, int plantId) {
        return warnings.stream()
                .filter(warning ->
                        warning.code().equals("explosive-model") && Objects.equals(warning.hydroId(), plantId))
                .map(warning -> new Figures.Concern(
                        "stability",
                        UNSTABLE,
                        "The model is unstable: its inflows grow without bound from year to year."));
    }
}
