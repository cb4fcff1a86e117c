package org.afluente.internal.report.figures;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.ForecastBand;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.model.validation.WarningKind;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the page shows, and the layout of its JSON. NaN, written as null, stands for a figure that does not
 * exist, such as the skewness of a constant. Inflows are in m³/s.
 *
 * @param total the sum of all plants, where there are several
 * @param warningKinds by code
 * @param against another model of the same case, where one was asked for
 */
public record Figures(
        String format,
        int version,
        Overview study,
        Verdict verdict,
        List<Plant> plants,
        @Nullable Series total,
        @Nullable Spatial spatial,
        List<TreeStage> tree,
        List<Noise> noise,
        List<Finding> warnings,
        Map<String, WarningKind> warningKinds,
        @Nullable Spatial annualSpatial,
        List<Score> scores,
        @Nullable Against against) {
    public static final String FORMAT = "afluente-report";
    public static final int VERSION = 1;

    /** These figures, with those of the model that {@code settings} make of the same case. */
    public Figures beside(Figures other, List<String> settings) {
        Against rival = new Against(
                settings,
                other.study.model,
                other.verdict,
                other.scores,
                other.plants.stream().map(plant -> plant.series.statistics).toList(),
                other.total == null ? null : other.total.statistics,
                other.study.label,
                IntStream.range(0, scores.size())
                        .mapToObj(row -> scores.get(row).beside(other.scores.get(row)))
                        .toList());
        return new Figures(
                format,
                version,
                study,
                verdict,
                plants,
                total,
                spatial,
                tree,
                noise,
                warnings,
                warningKinds,
                annualSpatial,
                scores,
                rival);
    }

    /** The groups are flattened in the JSON. {@code settings} replaced the case's own, and {@code label} has them beside the model. */
    public record Overview(
            String name,
            @JsonUnwrapped Calendar calendar,
            Provenance provenance,
            @JsonUnwrapped Compared compared,
            @JsonUnwrapped FanSource fan,
            boolean truncatesInflows,
            String model,
            NoiseLaw noiseLaw,
            List<String> settings,
            String label) {}

    /** {@code seasons} are those with a stage, and index every figure by season. A period is a month, week or season. */
    public record Calendar(List<String> stageDates, List<String> seasons, String periodName, int seasonsPerYear) {}

    /** The span of the real record, and the number and length of the synthetic ones. */
    public record Compared(
            @Nullable String recordFrom, @Nullable String recordTo, int syntheticRecords, int comparedYears) {}

    public record FanSource(String fanPhase, String fanScheme, int fanPasses) {}

    public record Verdict(
            String status, String headline, List<String> notes, List<Suspect> plants, List<Remedy> remedies) {}

    /** {@code setting} is KEY=VALUE, for config.json. */
    public record Remedy(String setting, String message) {}

    /** One figure over all plants. {@code ideal} is what a perfect model would come near. */
    public record Score(String key, String label, double value, double ideal, String text, String idealText) {
        /** Two that read alike are a draw. */
        Better beside(Score other) {
            double lead = text.equals(other.text) ? 0 : Math.abs(other.value - other.ideal) - Math.abs(value - ideal);
            return lead > 0 ? Better.THIS : lead < 0 ? Better.AGAINST : Better.NEITHER;
        }
    }

    /** The model whose score is nearer to the ideal. */
    public enum Better {
        THIS,
        AGAINST,
        NEITHER
    }

    /** {@code plants}, {@code scores} and {@code better} are in the order of the report's own. */
    public record Against(
            List<String> settings,
            String model,
            Verdict verdict,
            List<Score> scores,
            List<Statistics> plants,
            @Nullable Statistics total,
            String label,
            List<Better> better) {}

    /** A plant that needs a look, with its worst concern first. */
    public record Suspect(int id, String name, List<Concern> concerns) {}

    /** {@code severity} is how many times the figure exceeds its check's limit. */
    public record Concern(String check, double severity, String message) {}

    /** {@code orders} is by season; {@code annual} says whether the model has the annual term of PAR(p)-A. */
    public record Plant(int id, String name, int[] orders, boolean annual, Series series) {}

    /** {@code forecast} is that which the fan follows, where it has this series. */
    public record Series(
            Fan fan,
            List<Trace> traces,
            Negatives negative,
            Statistics statistics,
            @Nullable ForecastBand forecast) {}

    /** Percentiles and mean of the forward passes, by stage. */
    public record Fan(double[] p5, double[] p25, double[] p50, double[] p75, double[] p95, double[] mean) {}

    /** A stretch of the record, named by its first year, or an external scenario, by stage. */
    public record Trace(String source, int id, String role, double[] values) {}

    /** Shares of the inflows below zero, or raised to zero by truncation. */
    public record Negatives(double generated, double record, double[] generatedBySeason, double[] recordBySeason) {}

    /** The first four are by season; {@code autocorrelation} is by lag from 1, over all seasons. */
    public record Statistics(
            List<Spread> mean,
            List<Spread> std,
            List<Spread> skewness,
            List<Spread> lag1,
            List<Spread> autocorrelation,
            Spread overallMean,
            Drought longestRun,
            Drought meanRun,
            Drought largestDeficitHm3,
            Drought meanDeficitHm3,
            Spread annualStd,
            Spread annualLag1) {}

    /** The record's figure, and percentiles of the same figure over the synthetic records. */
    public record Spread(double record, double p5, double p50, double p95) {}

    /** {@code asSevere} is the share of synthetic records that reach the record's figure. */
    public record Drought(Spread spread, double asSevere, Histogram histogram) {}

    /** Bin i is [from + i · width, from + (i + 1) · width). */
    public record Histogram(double from, double width, long[] counts) {}

    public record Spatial(int[] plantIds, double[][] record, double[][] generated) {}

    /** Moments by probability. Each range is over the entities; the plain figure pools them. */
    public record TreeStage(
            int stageId,
            int openings,
            String method,
            double mean,
            double meanMin,
            double meanMax,
            double std,
            double stdMin,
            double stdMax,
            double skewness) {}

    /** {@code source} is "record", with each date once, or a source that the run inverts. {@code atFloor} counts the values on a floor, which are not extremes, and {@code withoutNoise} those that the law cannot give, which are left out. */
    public record Noise(
            String entityClass,
            String source,
            NoiseStatistics.Summary statistics,
            Histogram histogram,
            List<Extreme> extremes,
            long atFloor,
            long withoutNoise) {}

    public record Extreme(
            int id, String name, String date, @Nullable Integer scenario, double value, double noise) {}
}
