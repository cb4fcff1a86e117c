package org.afluente.internal.schemas.mapping;

import java.util.Collections;
import java.util.Objects;
import org.afluente.avro.GraphInfo;
import org.afluente.avro.NodeKey;
import org.afluente.avro.NodeValue;
import org.afluente.avro.ParentEdge;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.run.PhysicalValues;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.run.TreeNode;
import org.afluente.internal.schemas.avro.Doubles;
import org.jspecify.annotations.Nullable;

/** Between nodes, of a policy graph or the complete tree, and their records. */
public final class Graphs {
    private Graphs() {}

    static @Nullable GraphInfo info(RunDescription run) {
        PolicyGraph graph = run.graph();
        Settings settings = run.settings();
        return graph == null
                ? null
                : new GraphInfo(
                        graph.stages().stream()
                                .map(nodes ->
                                        nodes.stream().map(PolicyGraph.Node::id).toList())
                                .toList(),
                        settings.training().enumerates(),
                        settings.simulation().enumerates(),
                        settings.iterations());
    }

    /** A node's place among those of a stage position; negative where it is not one of them. */
    public static int rank(GraphInfo graph, int stage, long node) {
        return node == (int) node ? Collections.binarySearch(graph.getNodeIds().get(stage), (int) node) : -1;
    }

    public static NodeValue toAvro(TreeNode node) {
        PhysicalValues values = node.values;
        NodeValue value = new NodeValue(
                node.parent,
                node.opening,
                node.probability,
                Doubles.of(node.noise),
                Doubles.of(values.inflowsM3s()),
                Doubles.of(values.loadsMw()),
                Doubles.of(values.ncsMw()));
        PolicyGraph.Node declared = node.declared;
        if (declared != null) {
            value.setLabel(declared.label());
            value.setScenarioId(declared.scenarioId() == PolicyGraph.NO_SCENARIO ? null : declared.scenarioId());
            value.setParents(declared.parents().stream()
                    .map(edge -> new ParentEdge((long) edge.parentId(), edge.probability()))
                    .toList());
        }
        return value;
    }

    /** Null for a node of the complete tree. */
    public static PolicyGraph.@Nullable Node declared(NodeKey key, NodeValue value) {
        return value.getLabel() == null
                ? null
                : new PolicyGraph.Node(
                        (int) key.getNode(),
                        value.getLabel(),
                        Objects.requireNonNullElse(value.getScenarioId(), PolicyGraph.NO_SCENARIO),
                        value.getParents().stream()
                                .map(edge -> new PolicyGraph.Edge((int) edge.getNode(), edge.getProbability()))
                                .toList());
    }
}
