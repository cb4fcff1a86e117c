package org.afluente.internal.study;

import java.util.Objects;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Selection;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.run.Phase;

/** Counts the passes of phases that state no number: those that enumerate a graph, or replay every scenario. */
final class PassCounts {
    private PassCounts() {}

    /** Stages that are enumerated without nodes get the graph of a chain. */
    static CaseData ofPaths(CaseData data) {
        Settings settings = data.settings();
        CaseData.Calendar calendar = data.calendar();
        PolicyGraph graph = calendar.graph();
        for (Phase phase : Phase.values()) {
            ScenarioSource source = phase.source(settings);
            // Where the nodes name the external scenarios, each of them once is each path once.
            boolean replaysPaths = source.selection() == Selection.REPLAY
                    && source.inflow() == Scheme.EXTERNAL
                    && data.nodesNameScenarios();
            if (source.enumerates() || replaysPaths) {
                graph = graph == null ? chain(data) : graph;
                settings = phase.withScenarios(settings, graph.leaves().size(), source.selecting(Selection.ENUMERATED));
            }
        }
        return data.with(
                settings,
                new CaseData.Calendar(calendar.stages(), calendar.preStudyStages(), calendar.seasons(), graph));
    }

    private static PolicyGraph chain(CaseData data) {
        ScenarioSource training = data.settings().training();
        return PolicyGraph.chain(
                data.stages(), training.enumerates() && training.uses(Scheme.EXTERNAL) ? 0 : PolicyGraph.NO_SCENARIO);
    }

    static CaseData ofReplays(CaseData data, ReplayPlan replays) {
        Settings settings = data.settings();
        for (Phase phase : Phase.values()) {
            ScenarioSource source = phase.source(settings);
            if (source.selection() == Selection.REPLAY && phase.iterations(settings) > 0) {
                int count = Objects.requireNonNull(replays.byPhase().get(phase)).values().stream()
                        .mapToInt(replay -> replay.scenarios().length)
                        .max()
                        .orElseThrow(() -> new InputException(
                                data.placeOf(phase.label() + ".selection.method"),
                                "replay takes each historical window or external scenario once, and this phase has none",
                                "Set " + phase.label()
                                        + ".scenario_source.inflow.scheme to historical or external, or use sampled."));
                settings = phase.withScenarios(settings, count, source);
            }
        }
        return data.with(settings, data.calendar());
    }
}
