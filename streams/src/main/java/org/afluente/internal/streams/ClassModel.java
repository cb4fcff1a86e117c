package org.afluente.internal.streams;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;

/** What inverting one class of a run needs. Entities are in the order of an inverted vector. */
record ClassModel(int[] entityIds, Dynamics[] dynamics, LagTransition[] transitions, Map<Integer, Integer> indexById) {
    static ClassModel of(int[] entityIds, Dynamics[] dynamics, List<LagTransition> transitions) {
        Map<Integer, Integer> indexById = new HashMap<>();
        for (int entity = 0; entity < entityIds.length; entity++) {
            indexById.put(entityIds[entity], entity);
        }
        return new ClassModel(entityIds, dynamics, transitions.toArray(LagTransition[]::new), indexById);
    }

    int width() {
        return entityIds.length;
    }

    int stages() {
        return transitions.length;
    }

    /** -1 for an entity that has no slot in this class. */
    int indexOf(int entityId) {
        return indexById.getOrDefault(entityId, -1);
    }
}
