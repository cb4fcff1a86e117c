package org.afluente.internal.study;

import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.Phase;

/** Refuses an oversized study before any work is spent on it. */
final class SizeChecks {
    private SizeChecks() {}

    static void check(CaseData data) {
        String config = data.nameOf(CaseFile.CONFIG);
        String stages = data.nameOf(CaseFile.STAGES);
        Settings settings = data.settings();
        if (data.stages().isEmpty()) {
            throw new InputException(stages, "there are no stages", "List at least one stage.");
        }
        SizeLimits.require(stages, "stages", data.stages().size(), SizeLimits.STAGES);
        int hydros = data.hydros().entities().size();
        SizeLimits.require(data.nameOf(CaseFile.HYDROS), "slots", hydros, SizeLimits.SLOTS);
        SizeLimits.require(config, "iterations", settings.iterations(), SizeLimits.ITERATIONS);
        SizeLimits.require(config, "forward passes", settings.forwardPasses(), SizeLimits.SCENARIOS);
        SizeLimits.require(config, "simulation scenarios", settings.simulationScenarios(), SizeLimits.SCENARIOS);

        for (Stage stage : data.stages()) {
            SizeLimits.require(stages + ", stage " + stage.id(), "blocks", stage.blocks(), SizeLimits.BLOCKS);
        }
        double bytesPerHydroAndStage =
                200 + 8.0 * Math.min(settings.estimation().maxOrder(), SizeLimits.LAGS);
        SizeLimits.requireHeap(
                stages,
                "the model",
                bytesPerHydroAndStage * hydros * data.stages().size());
        for (Phase phase : Phase.values()) {
            ScenarioSource source = phase.source(settings);
            if (source.load() == Scheme.HISTORICAL || source.ncs() == Scheme.HISTORICAL) {
                throw new InputException(
                        config, "only inflows have a history to replay", "Choose another scheme for load and ncs.");
            }
        }
    }
}
