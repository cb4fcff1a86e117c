package org.afluente.internal.casefile;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.tables.json.JsonValue;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/** The policy_graph of stages.json. It checks the graph's shape; the horizon checks it against the rest of the case. */
final class GraphFile {
    private static final double SUM_TOLERANCE = 1e-6;

    /** A node as declared, with its edges by the id at their other end. */
    private record Declared(
            JsonValue entry,
            int id,
            int stage,
            SortedMap<Integer, Double> children,
            SortedMap<Integer, Double> parents) {}

    private final JsonValue graph;
    private final StagesFile stages;
    private final SortedMap<Integer, Declared> nodes = new TreeMap<>();

    private GraphFile(JsonValue graph, StagesFile stages) {
        this.graph = graph;
        this.stages = stages;
    }

    /** Null where there are no nodes, and so the stages form a chain. */
    static @Nullable PolicyGraph read(JsonValue graph, StagesFile stages) {
        try {
            return new GraphFile(graph, stages).read();
        } catch (InputException error) {
            // A misspelt list reads as an empty one, and the error would hide the warning that names it.
            List<String> absent = graph.isObject()
                    ? Stream.of("nodes", "transitions")
                            .filter(key -> !graph.peek(key).isPresent())
                            .toList()
                    : List.of();
            throw absent.isEmpty()
                    ? error
                    : error.adding("policy_graph has no " + TypedText.quote(absent.get(0)) + "; its keys are "
                            + Text.list(
                                    graph.keys().stream().map(TypedText::quote).toList()) + ".");
        }
    }

    private @Nullable PolicyGraph read() {
        PolicyGraph read = null;
        if (graph.get("nodes").list().isEmpty()) {
            refuseCyclicType();
            graph.get("transitions").list().forEach(this::requireChain);
        } else {
            // The edges come first, as their error names the node that closes a cycle.
            read = withNodes();
            refuseCyclicType();
        }
        return read;
    }

    private void refuseCyclicType() {
        JsonValue type = graph.get("type");
        if (type.isPresent() && type.choice("finite_horizon", "cyclic").equals("cyclic")) {
            throw type.error(
                    "a cyclic policy graph is not supported",
                    "Use finite_horizon, with as many stages as a forward pass visits.");
        }
    }

    private void requireChain(JsonValue transition) {
        int source = positionOf(transition.get("source_id"));
        int target = positionOf(transition.get("target_id"));
        JsonValue probability = transition.get("probability");
        if (target != source + 1 || (probability.isPresent() && Math.abs(probability.number() - 1) > SUM_TOLERANCE)) {
            throw transition.error(
                    "without nodes, the stages cannot branch, skip or loop",
                    "Let each stage lead to the next with probability 1, or declare policy_graph.nodes to branch.");
        }
    }

    private PolicyGraph withNodes() {
        JsonValue list = graph.get("nodes");
        list.byId("id")
                .forEach((id, entry) -> nodes.put(
                        id,
                        new Declared(entry, id, positionOf(entry.get("stage_id")), new TreeMap<>(), new TreeMap<>())));
        graph.get("transitions").list().forEach(this::addEdge);
        Map<Integer, List<Declared>> byStage = nodes.values().stream().collect(Collectors.groupingBy(Declared::stage));
        List<List<Declared>> levels = IntStream.range(0, stages.study().size())
                .mapToObj(stage -> level(stage, byStage.getOrDefault(stage, List.of())))
                .toList();
        // A stray node also upsets its neighbours' sums, so it is looked for first.
        levels.stream().skip(1).flatMap(List::stream).forEach(this::requireParent);
        levels.stream().limit(levels.size() - 1L).flatMap(List::stream).forEach(this::shareOut);
        return new PolicyGraph(levels.stream()
                .map(level -> level.stream().map(GraphFile::node).toList())
                .toList());
    }

    private void addEdge(JsonValue transition) {
        Declared source = nodeAt(transition.get("source_id"));
        Declared target = nodeAt(transition.get("target_id"));
        String edge = "the edge from node " + source.id + " to node " + target.id;
        if (target.stage != source.stage + 1) {
            throw transition.error(
                    edge + " goes from stage " + stageId(source.stage) + " to stage " + stageId(target.stage)
                            + (target.stage > source.stage ? ", and skips a stage" : ", and so can close a cycle"),
                    "Let every edge end at the next stage.");
        }
        JsonValue probability = transition.get("probability");
        if (probability.number() < 0) {
            throw probability.error(edge + " has a negative probability", "Give one from 0 to 1.");
        }
        if (source.children.put(target.id, probability.number()) != null) {
            throw transition.error(edge + " is given twice", "Keep one of the two.");
        }
        target.parents.put(source.id, probability.number());
    }

    private List<Declared> level(int stage, List<Declared> declared) {
        if (declared.isEmpty()) {
            throw graph.get("nodes")
                    .error("stage " + stageId(stage) + " has no node", "Give every stage a node, or remove the stage.");
        }
        if (stage == 0 && declared.size() > 1) {
            throw declared.get(1)
                    .entry
                    .error(
                            "node " + declared.get(1).id + " and node " + declared.get(0).id
                                    + " are both in the first stage",
                            "Start the graph from one node.");
        }
        return declared;
    }

    private void requireParent(Declared node) {
        if (node.parents.isEmpty()) {
            throw node.entry.error(
                    "node " + node.id + " is unreachable: no edge leads to it",
                    "Add a transition from a node of stage " + stageId(node.stage - 1) + ", or remove the node.");
        }
    }

    /** Gives each child its edge's share of the sum. */
    private void shareOut(Declared node) {
        if (node.children.isEmpty()) {
            throw node.entry.error(
                    "node " + node.id + " has no child, and is not in the last stage",
                    "Add a transition to a node of stage " + stageId(node.stage + 1) + ", or remove the node.");
        }
        double[] sums = Vectors.runningSums(
                node.children.values().stream().mapToDouble(Double::doubleValue).toArray());
        double sum = sums[sums.length - 1];
        if (!(Math.abs(sum - 1) <= SUM_TOLERANCE)) {
            throw node.entry.error(
                    "the probabilities of the edges from node " + node.id + " sum to "
                            + String.format(Locale.ROOT, "%.7g", sum),
                    "Make them sum to 1, to within 1e-6.");
        }
        node.children.forEach((child, probability) ->
                Objects.requireNonNull(nodes.get(child)).parents.put(node.id, probability / sum));
    }

    private static PolicyGraph.Node node(Declared node) {
        return new PolicyGraph.Node(
                node.id,
                node.entry.get("label").textOr(""),
                node.entry.get("scenario_id").integerOr(PolicyGraph.NO_SCENARIO, 0, Integer.MAX_VALUE),
                node.parents.entrySet().stream()
                        .map(edge -> new PolicyGraph.Edge(edge.getKey(), edge.getValue()))
                        .toList());
    }

    private Declared nodeAt(JsonValue id) {
        Declared node = nodes.get(id.integer());
        if (node == null) {
            throw id.error(
                    "node " + id.integer() + " is not in policy_graph.nodes",
                    "Correct the id: where there are nodes, transitions name them and not stages.");
        }
        return node;
    }

    private int positionOf(JsonValue stageId) {
        return stages.position(stages.studyStageAt(stageId).id());
    }

    private int stageId(int position) {
        return stages.study().get(position).id();
    }
}
