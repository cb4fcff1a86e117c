package org.afluente.consumer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.afluente.avro.GraphInfo;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.schemas.mapping.Graphs;

/** Finds what follows a node of a policy graph. It keeps the edges of each stage that it has read. */
final class BranchReader {
    private record Child(long id, int opening, double probability) {}

    private final Run run;
    private final GraphInfo graph;
    private final Map<Long, List<Child>> children = new HashMap<>();

    BranchReader(Run run, GraphInfo graph) {
        this.run = run;
        this.graph = graph;
    }

    List<Branch> after(long node) {
        int next = 1
                + IntStream.range(0, run.stageCount())
                        .filter(stage -> Graphs.rank(graph, stage, node) >= 0)
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException("run " + run.id() + " has no node " + node));
        if (next == run.stageCount()) {
            return List.of();
        }
        if (!children.containsKey(node)) {
            children.putAll(edgesInto(next));
        }
        List<Branch> branches = new ArrayList<>();
        for (Child child : Objects.requireNonNull(children.get(node))) {
            if (child.opening == ForwardVector.NONE) {
                run.openings(next).forEach(opening -> branches.add(branch(child, opening, opening.probability())));
            } else {
                branches.add(branch(child, run.opening(next, child.opening), 1));
            }
        }
        return branches;
    }

    private Map<Long, List<Child>> edgesInto(int stage) {
        Map<Long, List<Child>> byParent = new HashMap<>();
        for (Node child : run.nodes(stage)) {
            child.edges()
                    .forEach((parent, probability) -> byParent.computeIfAbsent(parent, absent -> new ArrayList<>())
                            .add(new Child(child.id(), child.opening(), probability)));
        }
        return byParent;
    }

    private static Branch branch(Child child, Opening opening, double share) {
        return new Branch(
                child.id,
                opening.index(),
                child.probability * share,
                opening.noise().clone());
    }
}
