package org.afluente.internal.streams.topology;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.Future;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.streams.state.ClassModel;
import org.afluente.internal.streams.state.TrajectoryId;

/**
 * What the topics still hold of a trajectory whose run was deleted. Other runs' records may pin it there.
 *
 * @param vectors by stage position
 * @param hasStatistics whether its record on the validation topic is there
 */
public record Remains(SortedMap<Integer, InvertedVector> vectors, boolean hasStatistics) {
    public static final Remains NONE = new Remains(Collections.emptySortedMap(), false);

    /** Looks on the topics, on another thread. Trajectories that have left nothing may be missing from the answer. */
    public interface Finder {
        Future<Map<TrajectoryId, Remains>> find(Set<TrajectoryId> trajectories);
    }

    /** Whether the trajectory can go on after them, and never write a key that is there. */
    boolean allowResuming(ClassModel model) {
        int count = vectors.size();
        return (hasStatistics ? count == model.stages() : count <= model.stages())
                && vectors.values().stream()
                        .allMatch(vector -> vector.stage() >= 0
                                && vector.stage() < count
                                && vector.values().length == model.width()
                                && vector.noise().length == model.width());
    }
}
