package org.afluente.internal.study.sampling;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.PhysicalValues;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.run.TreeNode;

/** Makes the records of a policy graph's nodes. Each walk needs its own instance. */
final class GraphNodes {
    private final SamplerInputs sources;
    private final GraphPaths paths;
    private final OpeningTree tree;
    private final Realiser realiser;
    private final double[][] states;
    private final int[] ranks;
    private final PhysicalValues[] values;
    private final boolean named;

    private final boolean certain;

    GraphNodes(RunDescription description, SamplerInputs sources, GraphPaths paths, OpeningTree tree) {
        this.sources = sources;
        this.paths = paths;
        this.tree = tree;
        realiser = new Realiser(description);
        states = realiser.newStates();
        ranks = new int[description.stages().size()];
        values = IntStream.range(0, ranks.length).mapToObj(realiser::newValues).toArray(PhysicalValues[]::new);
        named = paths.graph().namesScenarios();
        certain = description.nodesHaveValues();
    }

    void walk(int stage, int first, int count, Consumer<TreeNode> consumer) {
        TreeNode node = new TreeNode();
        node.stage = stage;
        for (int rank = first; rank < first + count; rank++) {
            PolicyGraph.Node declared = paths.node(stage, rank);
            node.declared = declared;
            node.id = declared.id();
            node.parent =
                    declared.parents().size() == 1 ? declared.parents().get(0).parentId() : TreeNode.NO_PARENT;
            node.probability = paths.reach(stage, rank);
            node.opening = certain ? openingOf(rank) : ForwardVector.NONE;
            if (certain) {
                node.noise = tree.at(stage).noise(node.opening);
                node.values = realise(paths.firstPath(stage, rank), stage);
            }
            consumer.accept(node);
        }
    }

    private PhysicalValues realise(int path, int stage) {
        paths.follow(path, ranks);
        realiser.reset(states);
        if (named) {
            sources.external().forEach(set -> realiser.follow(set.source().entityClass(), set.values()[path], false));
        }
        for (int depth = 0; depth <= stage; depth++) {
            realiser.realise(depth, tree.at(depth).noise(openingOf(ranks[depth])), null, states, values[depth]);
        }
        return values[stage];
    }

    private int openingOf(int rank) {
        return named ? rank : 0;
    }
}
