package org.afluente.internal.study.sampling;

import java.util.List;
import java.util.Map;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.study.correlation.CorrelationFactors;
import org.jspecify.annotations.Nullable;

/**
 * What the samplers draw on besides the model.
 *
 * @param observed by class, then source
 * @param replays for each phase, the classes that replay
 * @param residualWindows the windows of the historical_residuals method, where a stage uses it
 * @param branches for each class that is external in training, the scenarios that each stage position has
 * @param historicalNoise by stage position, the record's inflow noise vectors, where the stage is selective
 * @param paths null where the stages form a chain
 */
public record SamplerInputs(
        List<TrajectorySet> observed,
        CorrelationFactors factors,
        @Nullable SuppliedTree suppliedTree,
        Map<Phase, Map<EntityClass, ScenarioRotation>> replays,
        @Nullable ScenarioRotation residualWindows,
        Map<EntityClass, List<ScenarioRotation>> branches,
        Map<Integer, double[][]> historicalNoise,
        Offset offset,
        @Nullable GraphPaths paths) {

    /** For passes that are all in sample. */
    public SamplerInputs withoutReplays() {
        return new SamplerInputs(
                observed, factors, suppliedTree, Map.of(), residualWindows, branches, historicalNoise, offset, paths);
    }

    /** Where a graph's nodes name scenarios, each of these sets has a trajectory for every path. */
    List<TrajectorySet> external() {
        return observed.stream()
                .filter(set -> set.source().source().equals(Scheme.EXTERNAL.label()))
                .toList();
    }
}
