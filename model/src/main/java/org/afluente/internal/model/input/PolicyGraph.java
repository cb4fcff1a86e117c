package org.afluente.internal.model.input;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The nodes that a study's passes go through, one in each stage. It has one root, and every node lies on a path from
 * there to the last stage.
 *
 * @param stages by stage position, each by ascending id
 */
public record PolicyGraph(List<List<Node>> stages) {
    public static final int NO_SCENARIO = -1;

    /**
     * @param scenarioId the external scenario that is its one outcome, or {@link #NO_SCENARIO} where it has the stage's openings
     * @param parents by ascending id
     */
    public record Node(int id, String label, int scenarioId, List<Edge> parents) {}

    /** {@code probability} is that of going from the parent to the node that has this edge. */
    public record Edge(int parentId, double probability) {}

    /** A node for each stage, under the stage's id, and each with this scenario id. */
    public static PolicyGraph chain(List<Stage> stages, int scenarioId) {
        return new PolicyGraph(IntStream.range(0, stages.size())
                .mapToObj(at -> List.of(new Node(
                        stages.get(at).id(),
                        "",
                        scenarioId,
                        at == 0
                                ? List.of()
                                : List.of(new Edge(stages.get(at - 1).id(), 1)))))
                .toList());
    }

    public Stream<Node> nodes() {
        return stages.stream().flatMap(List::stream);
    }

    /** Whether each node is one external scenario. A study has either only such nodes or none. */
    public boolean namesScenarios() {
        return stages.get(0).get(0).scenarioId != NO_SCENARIO;
    }

    /** The first node with several parents. A tree has none. */
    public Optional<Node> join() {
        return nodes().filter(node -> node.parents.size() > 1).findFirst();
    }

    /** In a tree, each ends one path. */
    public List<Node> leaves() {
        return stages.get(stages.size() - 1);
    }
}
