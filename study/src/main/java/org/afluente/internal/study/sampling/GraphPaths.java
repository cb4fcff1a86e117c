package org.afluente.internal.study.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.study.noise.Seeds;

/** The ways through a policy graph. A node is known here by its stage position and its rank there. Immutable. */
public final class GraphPaths {
    private final PolicyGraph graph;
    private final int last;

    // By stage position and rank.
    private final int[][] ids;
    private final int[][][] children;
    private final double[][][] cumulative;
    private final double[][] reach;

    // Only in a tree, whose paths are numbered depth first.
    private final int[][] parents;
    private final int[][] firstPaths;
    private final int[] leaves;

    public GraphPaths(PolicyGraph graph) {
        this.graph = graph;
        last = graph.stages().size() - 1;
        ids = graph.stages().stream()
                .map(nodes -> nodes.stream().mapToInt(PolicyGraph.Node::id).toArray())
                .toArray(int[][]::new);
        children = new int[last][][];
        cumulative = new double[last][][];
        reach = Arrays.stream(ids).map(stage -> new double[stage.length]).toArray(double[][]::new);
        parents = Arrays.stream(ids).map(stage -> new int[stage.length]).toArray(int[][]::new);
        firstPaths = Arrays.stream(ids).map(stage -> new int[stage.length]).toArray(int[][]::new);
        reach[0][0] = 1;
        for (int stage = 0; stage < last; stage++) {
            link(stage);
        }
        leaves = graph.join().isEmpty() ? numberPaths() : new int[0];
    }

    private void link(int stage) {
        List<SortedMap<Integer, Double>> edges = Stream.<SortedMap<Integer, Double>>generate(TreeMap::new)
                .limit(ids[stage].length)
                .toList();
        for (int child = 0; child < ids[stage + 1].length; child++) {
            for (PolicyGraph.Edge edge : node(stage + 1, child).parents()) {
                int parent = Arrays.binarySearch(ids[stage], edge.parentId());
                edges.get(parent).put(child, edge.probability());
                parents[stage + 1][child] = parent;
                reach[stage + 1][child] += reach[stage][parent] * edge.probability();
            }
        }
        children[stage] = edges.stream()
                .map(out -> out.keySet().stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
        cumulative[stage] = edges.stream()
                .map(out -> Vectors.runningSums(
                        out.values().stream().mapToDouble(Double::doubleValue).toArray()))
                .toArray(double[][]::new);
    }

    private int[] numberPaths() {
        int[] order = {0};
        for (int[][] ofStage : children) {
            order = Arrays.stream(order)
                    .flatMap(rank -> Arrays.stream(ofStage[rank]))
                    .toArray();
        }
        for (int path = 0; path < order.length; path++) {
            firstPaths[last][order[path]] = path;
        }
        for (int stage = last - 1; stage >= 0; stage--) {
            for (int rank = 0; rank < ids[stage].length; rank++) {
                firstPaths[stage][rank] = firstPaths[stage + 1][children[stage][rank][0]];
            }
        }
        return order;
    }

    public PolicyGraph graph() {
        return graph;
    }

    public PolicyGraph.Node node(int stage, int rank) {
        return graph.stages().get(stage).get(rank);
    }

    /** The probability that a pass reaches the node. */
    double reach(int stage, int rank) {
        return reach[stage][rank];
    }

    /** In a tree, the first of the paths through the node. */
    int firstPath(int stage, int rank) {
        return firstPaths[stage][rank];
    }

    /** In a tree, overwrites {@code ranks} with a path's, by stage position. */
    public void follow(int path, int[] ranks) {
        ranks[last] = leaves[path];
        for (int stage = last; stage > 0; stage--) {
            ranks[stage - 1] = parents[stage][ranks[stage]];
        }
    }

    /** Overwrites {@code ranks} with those of a sampled pass. */
    void walk(Seeds seeds, int iteration, int scenario, int[] ranks) {
        ranks[0] = 0;
        for (int stage = 0; stage < last; stage++) {
            double[] sums = cumulative[stage][ranks[stage]];
            double draw = seeds.walk(iteration, scenario, stage);
            int child = 0;
            while (child < sums.length - 1 && sums[child] <= draw) {
                child++;
            }
            ranks[stage + 1] = children[stage][ranks[stage]][child];
        }
    }
}
