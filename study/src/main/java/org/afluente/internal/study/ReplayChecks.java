package org.afluente.internal.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.study.sampling.ScenarioRotation;
import org.afluente.internal.study.sampling.TrajectorySet;

/** Whether a study's model can reproduce what its horizon replays. */
record ReplayChecks(CaseData data, RunOptions.Names names, List<Finding> findings) {
    /** Finds now, before anything is published, the values that no noise can reproduce. */
    void check(ReplayPlan plan, List<EntityModel> allSlots, List<LagTransition> transitions) {
        for (TrajectorySet set : plan.trajectories()) {
            List<EntityModel> slots = EntityModel.ofClass(allSlots, set.source().entityClass());
            for (int slot = 0; slot < slots.size(); slot++) {
                if (IntStream.range(0, transitions.size())
                        .anyMatch(slots.get(slot).dynamics()::isDeterministic)) {
                    checkDeterministicStages(set, slot, slots.get(slot), transitions);
                }
            }
        }
        plan.byPhase().forEach(this::checkEqualCounts);
    }

    private void checkEqualCounts(Phase phase, Map<EntityClass, ScenarioRotation> byClass) {
        List<String> counts = new ArrayList<>();
        byClass.forEach((entityClass, replay) -> counts.add(replay.scenarios().length + " " + entityClass.label()));
        IntStream sizes = byClass.values().stream().mapToInt(replay -> replay.scenarios().length);
        if (sizes.distinct().count() > 1) {
            findings.add(new Finding(
                    "unequal-scenario-counts",
                    phase.label() + " replays " + Text.list(counts)
                            + " scenarios; each class cycles through its own, so their pairing shifts"));
        }
    }

    private void checkDeterministicStages(
            TrajectorySet set, int slot, EntityModel model, List<LagTransition> transitions) {
        ObservedSource source = set.source();
        Dynamics dynamics = model.dynamics();
        double[] state = dynamics.newState();
        for (int scenario = 0; scenario < source.scenarioIds().length; scenario++) {
            dynamics.reset(state);
            for (int stage = 0; stage < transitions.size(); stage++) {
                double value = set.values()[scenario][slot][stage];
                // Inverted as an inflow whatever its class, because a load or source would accept any value.
                if (dynamics.isDeterministic(stage)
                        && Double.isNaN(dynamics.invert(EntityClass.INFLOW, stage, value, state))) {
                    String problem = model.entity().describe() + " is " + Text.number(value)
                            + ", but its model is deterministic there, at "
                            + Text.number(dynamics.predict(stage, state));
                    report(source, scenario, stage, problem);
                    return;
                }
                dynamics.advance(transitions.get(stage), value, state);
            }
        }
    }

    private void report(ObservedSource source, int scenario, int stage, String problem) {
        boolean historical = source.source().equals(Scheme.HISTORICAL.label());
        String place = data.nameOf(historical ? CaseFile.INFLOW_HISTORY : CaseFile.external(source.entityClass()))
                + (historical ? ", window " : ", scenario ") + source.scenarioIds()[scenario] + ", stage "
                + data.stages().get(stage).id();
        if (source.entityClass() == EntityClass.INFLOW) {
            throw new InputException(
                    place,
                    problem,
                    data.settings().estimation().noise().usesClassicalModel()
                            ? "Give the hydro a positive std_m3s at that stage, or correct the value."
                            : "Correct the value, or give a record that varies in that season.");
        }
        findings.add(new Finding(
                "deterministic-mismatch",
                place + ": " + problem + "; the noise is 0, and only " + names.values() + " carries the value"));
    }
}
