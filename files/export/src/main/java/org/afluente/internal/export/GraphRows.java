package org.afluente.internal.export;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.run.TreeNode;
import org.afluente.internal.tables.output.Column;

/** The rows of a policy graph. Tables have no lists, so a node has a row for each edge that leads to it. */
final class GraphRows {
    private static final List<PolicyGraph.Edge> INTO_ROOT = List.of(new PolicyGraph.Edge((int) TreeNode.NO_PARENT, 1));

    private GraphRows() {}

    /** Those of the complete tree, with an opening that may be -1, and then the graph's own. */
    static List<Column> nodeColumns(PolicyGraph graph) {
        return List.of(
                Column.int64("node_id"),
                Column.int64("parent_id"),
                Column.int32("stage_id"),
                Column.int32("opening_index"),
                Column.real("probability"),
                Column.real("edge_probability"),
                Column.int32("scenario_id"),
                Column.text("label").with(graph.nodes().map(PolicyGraph.Node::label)));
    }

    /** Hands over the node once for each edge, as if that were its only one. */
    static void byEdge(TreeNode node, Consumer<TreeNode> row) {
        PolicyGraph.Node whole = declared(node);
        long parent = node.parent;
        for (PolicyGraph.Edge edge : whole.parents().isEmpty() ? INTO_ROOT : whole.parents()) {
            node.parent = edge.parentId();
            node.declared = new PolicyGraph.Node(whole.id(), whole.label(), whole.scenarioId(), List.of(edge));
            row.accept(node);
        }
        node.parent = parent;
        node.declared = whole;
    }

    static double edgeProbability(TreeNode row) {
        return declared(row).parents().get(0).probability();
    }

    static PolicyGraph.Node declared(TreeNode node) {
        return Objects.requireNonNull(node.declared);
    }
}
