package org.afluente.internal.study.inflow;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.validation.NoiseStatistics;

/** The warnings on one hydro's final model. */
public final class HydroChecks {
    private static final double SMALL_RESIDUAL_VARIANCE = 0.01;
    private static final double BIAS_STANDARD_ERRORS = 4;
    private static final double BIAS_FLOOR = 0.1;

    private HydroChecks() {}

    public static void check(HydroModel model, int index, FitSample samples) {
        List<Integer> unstable = stagesWhere(model, stage -> !Stability.isStationary(stage.phi()));
        if (!unstable.isEmpty()) {
            model.warn(
                    "seasonal-roots",
                    "taken alone, the AR polynomial has a root on or inside the unit circle at stages "
                            + Text.list(unstable));
        }
        List<Integer> tight = stagesWhere(model, stage -> stage.ratio() * stage.ratio() < SMALL_RESIDUAL_VARIANCE);
        if (!tight.isEmpty()) {
            model.warn("small-residual", "the lags explain over 99% of the variance at stages " + Text.list(tight));
        }
        for (int cycle = 0; cycle < model.cycles().size(); cycle++) {
            double growth = Stability.growthPerCycle(model.cycles().get(cycle));
            if (growth >= 1) {
                model.warn(
                        "explosive-model",
                        "the model is not stable over a whole cycle (a disturbance grows " + Text.number(growth)
                                + " times)");
            }
            if (!samples.isEmpty()) {
                checkBias(
                        model, model.cycles().get(cycle).noise(samples.series().get(cycle)[index]));
            }
        }
    }

    private static void checkBias(HydroModel model, double[] noise) {
        NoiseStatistics statistics = new NoiseStatistics();
        Arrays.stream(noise).filter(Double::isFinite).forEach(statistics::add);
        NoiseStatistics.Summary summary = statistics.summary();
        double bias = Math.abs(summary.mean());
        if (bias > BIAS_FLOOR && bias * Math.sqrt((double) summary.count()) > BIAS_STANDARD_ERRORS) {
            model.warn(
                    "residual-bias",
                    "the record's residuals average " + Text.number(summary.mean())
                            + " standard deviations, so the model is " + (summary.mean() > 0 ? "drier" : "wetter")
                            + " than the record");
        }
    }

    private static List<Integer> stagesWhere(HydroModel model, Predicate<SeasonModel> test) {
        return model.byStageId().tailMap(0).entrySet().stream()
                .filter(entry -> test.test(entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }
}
