package org.afluente.internal.streams.state;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.validation.NoiseStatistics;

/**
 * What inverting one class of a run needs. Entities are in the order of an inverted vector.
 *
 * @param judged whether a large noise is worth a warning
 */
public record ClassModel(
        int[] entityIds,
        Dynamics[] dynamics,
        LagTransition[] transitions,
        Map<Integer, Integer> indexById,
        boolean judged) {
    public static ClassModel of(
            int[] entityIds, Dynamics[] dynamics, List<LagTransition> transitions, boolean enumerated) {
        Map<Integer, Integer> indexById = new HashMap<>();
        for (int entity = 0; entity < entityIds.length; entity++) {
            indexById.put(entityIds[entity], entity);
        }
        return new ClassModel(
                entityIds,
                dynamics,
                transitions.toArray(LagTransition[]::new),
                indexById,
                NoiseStatistics.canJudge(enumerated, Arrays.stream(dynamics)));
    }

    public int width() {
        return entityIds.length;
    }

    public int stages() {
        return transitions.length;
    }

    /** -1 for an entity that has no slot in this class. */
    public int indexOf(int entityId) {
        return indexById.getOrDefault(entityId, -1);
    }
}
