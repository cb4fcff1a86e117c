package org.afluente.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.study.sampling.GraphPaths;
import org.afluente.internal.study.sampling.TrajectorySet;
import org.jspecify.annotations.Nullable;

/**
 * External scenarios laid along a tree whose nodes name them. Each path becomes one trajectory, numbered as its
 * enumerated pass, so that every value is inverted on the lags that really precede it.
 */
final class PathScenarios {
    private final CaseData data;
    private final GraphPaths paths;
    private final List<Finding> findings;
    private @Nullable EntityClass firstClass;
    private int[] firstCounts = {};

    PathScenarios(CaseData data, GraphPaths paths, List<Finding> findings) {
        this.data = data;
        this.paths = paths;
        this.findings = findings;
    }

    TrajectorySet of(EntityClass entityClass, ExternalSet external) {
        String file = data.nameOf(CaseFile.external(entityClass));
        int stages = data.stages().size();
        int slots = external.given()[0].length;
        int[][] scenarios = IntStream.range(0, stages)
                .mapToObj(stage -> scenariosOfNodes(file, external, stage))
                .toArray(int[][]::new);
        requireEqualCounts(entityClass, external);
        warnOfUnused(file, external, scenarios);
        int count = paths.graph().leaves().size();
        // The values, their noise, and the nodes' copy of it.
        SizeLimits.requireHeap(
                file, "laying the scenarios along the paths", (double) count * slots * (24.0 * stages + 24));
        double[][][] values = new double[count][slots][stages];
        int[] ranks = new int[stages];
        for (int path = 0; path < count; path++) {
            paths.follow(path, ranks);
            for (int slot = 0; slot < slots; slot++) {
                for (int stage = 0; stage < stages; stage++) {
                    values[path][slot][stage] = external.given()[scenarios[stage][ranks[stage]]][slot][stage];
                }
            }
        }
        return new TrajectorySet(
                new ObservedSource(
                        entityClass,
                        Scheme.EXTERNAL.label(),
                        IntStream.range(0, count).toArray()),
                values);
    }

    /** By rank of the node, the index of its scenario. */
    private int[] scenariosOfNodes(String file, ExternalSet external, int stage) {
        int[] present = external.presentByStage()[stage];
        return paths.graph().stages().get(stage).stream()
                .mapToInt(node -> {
                    int index = Arrays.binarySearch(external.scenarioIds(), node.scenarioId());
                    if (Arrays.binarySearch(present, index) < 0) {
                        throw new InputException(
                                data.nameOf(CaseFile.STAGES),
                                "node " + node.id() + " has scenario_id " + node.scenarioId() + ", which " + file
                                        + " lacks at stage " + stageId(stage),
                                "Add its rows, or choose from "
                                        + Text.list(Arrays.stream(present)
                                                .mapToObj(each -> external.scenarioIds()[each])
                                                .toList())
                                        + ".");
                    }
                    return index;
                })
                .toArray();
    }

    private void requireEqualCounts(EntityClass entityClass, ExternalSet external) {
        int[] counts = Arrays.stream(external.presentByStage())
                .mapToInt(present -> present.length)
                .toArray();
        if (firstClass == null) {
            firstClass = entityClass;
            firstCounts = counts;
        }
        int stage = Arrays.mismatch(counts, firstCounts);
        if (stage >= 0) {
            throw new InputException(
                    data.nameOf(CaseFile.external(entityClass)),
                    "stage " + stageId(stage) + " has " + Text.count(counts[stage], "scenario") + " here, and "
                            + firstCounts[stage] + " in " + data.nameOf(CaseFile.external(firstClass)),
                    "A node's scenario_id applies to every class: give each the same scenarios.");
        }
    }

    private void warnOfUnused(String file, ExternalSet external, int[][] scenarios) {
        List<String> unused = new ArrayList<>();
        for (int stage = 0; stage < scenarios.length; stage++) {
            BitSet named = new BitSet();
            Arrays.stream(scenarios[stage]).forEach(named::set);
            for (int scenario : external.presentByStage()[stage]) {
                if (!named.get(scenario)) {
                    unused.add("scenario " + external.scenarioIds()[scenario] + " of stage " + stageId(stage));
                }
            }
        }
        if (!unused.isEmpty()) {
            findings.add(new Finding(
                    "scenarios-unused",
                    file + ": no node in policy_graph.nodes names, and so nothing uses, " + Text.list(unused)));
        }
    }

    private int stageId(int position) {
        return data.stages().get(position).id();
    }
}
