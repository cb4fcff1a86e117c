package org.afluente.internal.report.hindcast;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.validation.WarningKind;
import org.jspecify.annotations.Nullable;

/**
 * What a hindcast found, as its JSON has it. NaN stands for a score that does not exist.
 *
 * @param leads of single hydros
 * @param total of the hydros' sum; null with one hydro
 */
public record HindcastFigures(
        String format,
        int version,
        Overview study,
        String model,
        Verdict verdict,
        List<Scores> leads,
        @Nullable Total total,
        List<Plant> plants,
        List<Finding> warnings,
        Map<String, WarningKind> warningKinds,
        @Nullable Against against) {
    public static final String FORMAT = "afluente-hindcast";
    private static final int VERSION = 1;

    /** {@code from} and {@code to} are the first and the last year that is judged. The last two are as in a report. */
    public record Overview(
            String name,
            String periodName,
            int recordFrom,
            int from,
            int to,
            int fits,
            int scenarios,
            List<String> settings,
            String label) {}

    public enum Status {
        HOLD,
        NARROW,
        WIDE,
        UNSURE
    }

    public record Verdict(Status status, String headline, List<String> notes) {}

    /**
     * @param values how many recorded inflows were judged
     * @param ranks by the number of scenarios below it, how many of those there were
     */
    public record Scores(
            int lead,
            double skill,
            @JsonProperty("coverage_50") double coverage50,
            @JsonProperty("coverage_90") double coverage90,
            double bias,
            int values,
            double[] ranks) {}

    public record Total(Verdict verdict, List<Scores> leads) {}

    public record Plant(int id, String name, List<Scores> leads) {}

    public record Against(
            List<String> settings,
            String model,
            Verdict verdict,
            List<Scores> leads,
            @Nullable Total total,
            List<Plant> plants,
            String label) {}

    static HindcastFigures of(
            Overview study,
            String model,
            Verdict verdict,
            List<Scores> leads,
            @Nullable Total total,
            List<Plant> plants,
            List<Finding> warnings) {
        return new HindcastFigures(
                FORMAT, VERSION, study, model, verdict, leads, total, plants, warnings, kindsOf(warnings), null);
    }

    /** With a second model of the same case, which {@code settings} made. Its own warnings are added. */
    public HindcastFigures beside(HindcastFigures other, List<String> settings) {
        Stream<Finding> further = other.warnings.stream()
                .filter(warning -> !warnings.contains(warning))
                .map(warning -> new Finding(warning.code(), "second model: " + warning.message(), warning.hydroId()));
        List<Finding> both = Stream.concat(warnings.stream(), further).toList();
        Against second = new Against(
                settings, other.model, other.verdict, other.leads, other.total, other.plants, other.study.label);
        return new HindcastFigures(
                format, version, study, model, verdict, leads, total, plants, both, kindsOf(both), second);
    }

    private static Map<String, WarningKind> kindsOf(List<Finding> warnings) {
        Map<String, WarningKind> kinds = new TreeMap<>();
        warnings.forEach(warning -> kinds.put(warning.code(), WarningKind.of(warning.code())));
        return kinds;
    }
}
