package org.afluente.internal.benchmarks;

import static org.afluente.internal.tables.json.JsonOutput.object;

import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * One result.
 *
 * @param estimate of {@code ours} or, where there is a baseline, of the ratio to it
 * @param beside the baseline's figure, or NaN
 */
record Row(String work, double ours, double beside, String unit, Estimate estimate, Target target) {
    static Row figure(String work, Estimate estimate, String unit, Target target) {
        return new Row(work, estimate.value(), Double.NaN, unit, estimate, target);
    }

    /** The median of the ratios within rounds, which a slow spell of the machine moves least. */
    static Row ratio(String work, Rounds ours, Rounds beside, String unit, Target target) {
        Estimate ratio = ours.with(beside, (one, other) -> one / other).median();
        return new Row(work, ours.median().value(), beside.median().value(), unit, ratio, target);
    }

    static Row once(String work, double value, String unit) {
        return figure(work, Estimate.once(value), unit, Target.NONE);
    }

    static Row once(String work, double ours, double beside, String unit) {
        return new Row(work, ours, beside, unit, Estimate.once(ours / beside), Target.NONE);
    }

    /** Of two figures that are the same in every round. */
    static Row exact(String work, double ours, double beside, String unit, Target target) {
        double ratio = ours / beside;
        return new Row(work, ours, beside, unit, new Estimate(ratio, ratio, ratio, 1), target);
    }

    /** Also adds it to the JSON rows, which {@code benchmarks/run} prints last. */
    void print() {
        System.out.println(text());
        try {
            Files.writeString(
                    Path.of(System.getProperty("afluente.rows")),
                    json() + "\n",
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String text() {
        String result = Double.isNaN(beside)
                ? number(ours) + " " + unit
                : number(estimate.value()) + " = " + number(ours) + " / " + number(beside) + " " + unit;
        String interval = estimate.rounds() == 1
                ? "once"
                : number(estimate.low()) + " to " + number(estimate.high()) + ", " + estimate.rounds() + " rounds";
        String bound = Double.isFinite(target.least()) ? ">= " + number(target.least()) : "<= " + number(target.most());
        String verdict = target.equals(Target.NONE)
                ? ""
                : "target " + bound + ": " + target.judge(estimate).label();
        return String.format("%-58s %-42s %-32s %s", work, result, interval, verdict)
                .strip();
    }

    String json() throws IOException {
        return new JsonMapper()
                .writeValueAsString(object(
                        "work", work,
                        "unit", unit,
                        "ours", ours,
                        "beside", finite(beside),
                        "value", estimate.value(),
                        "low", finite(estimate.low()),
                        "high", finite(estimate.high()),
                        "rounds", estimate.rounds(),
                        "at_least", finite(target.least()),
                        "at_most", finite(target.most()),
                        "verdict", target.equals(Target.NONE) ? null : target.judge(estimate)));
    }

    private static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }

    private static String number(double value) {
        return String.format(value >= 100 ? "%,.0f" : value >= 0.1 ? "%.2f" : "%.3f", value);
    }
}
