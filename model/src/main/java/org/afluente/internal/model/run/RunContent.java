package org.afluente.internal.model.run;

import java.util.List;
import java.util.function.Consumer;

/**
 * A whole run, generated here or read from Kafka. Each method streams in the order of its key, on the calling
 * thread; an item and its arrays are valid only until the consumer returns.
 */
public interface RunContent {
    RunDescription description();

    /** By stage and opening. */
    void openings(Consumer<Opening> consumer);

    /** By phase (training first), iteration, scenario and stage. */
    void forward(Consumer<ForwardVector> consumer);

    /** The sources of {@link RunDescription#observed()} in their order, then by scenario id and stage. */
    void inverted(Consumer<InvertedVector> consumer);

    /** The vectors of trajectories that other programs sent, by class, source, scenario id and stage. */
    default List<InvertedVector> live() {
        return List.of();
    }

    /** By stage and node id. */
    void nodes(Consumer<TreeNode> consumer);

    /** By iteration and stage. */
    void backward(Consumer<BackwardSample> consumer);
}
