package org.afluente.internal.report;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.report.comparison.Timeline;

/** A plant's order by season, and whether it has an annual term. */
record PlantLags(int[] orders, boolean annual) {
    static PlantLags of(EntityModel plant, RunDescription run, Timeline timeline) {
        Estimation estimation = run.settings().estimation();
        int[] stages = Arrays.stream(timeline.studied()).map(timeline::stage).toArray();
        if (!run.law().usesClassicalModel()) {
            // Such a law selects no order, and its annual term is spread over the coefficients of a year's lags.
            int[] last = Arrays.stream(stages)
                    .map(stage -> lastLag(plant.dynamics(), stage))
                    .toArray();
            return new PlantLags(
                    Arrays.stream(last)
                            .map(lag -> Math.min(lag, estimation.maxOrder()))
                            .toArray(),
                    estimation.annual() && Arrays.stream(last).anyMatch(lag -> lag > 0));
        }
        Map<Integer, Integer> byStageId = plant.autoregression().stream()
                .collect(Collectors.toMap(ArTerms::stageId, terms -> terms.coefficients().length));
        int[] orders = Arrays.stream(stages)
                .map(stage -> byStageId.getOrDefault(run.stages().get(stage).id(), 0))
                .toArray();
        return new PlantLags(orders, !plant.annual().isEmpty());
    }

    private static int lastLag(Dynamics dynamics, int stage) {
        int lag = dynamics.lagCount();
        while (lag > 0 && dynamics.coefficients()[stage * dynamics.lagCount() + lag - 1] == 0) {
            lag--;
        }
        return lag;
    }
}
