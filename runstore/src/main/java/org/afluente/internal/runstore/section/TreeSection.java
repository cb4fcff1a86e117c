package org.afluente.internal.runstore.section;

import java.util.Arrays;
import java.util.stream.Stream;
import org.afluente.avro.GraphInfo;
import org.afluente.avro.NodeKey;
import org.afluente.avro.OpeningKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.schemas.mapping.Graphs;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Records of a tree, which are numbered stage by stage. Stages have different numbers of them. */
public abstract sealed class TreeSection<K extends SpecificRecord> extends Section<K> {
    final long[] firstOfStage = new long[stages + 1];

    private TreeSection(SectionKind kind, String run, RunValue manifest) {
        super(kind, run, manifest);
    }

    /** The number of a stage's first record. The position after the last stage gives their count. */
    public long firstOfStage(int stage) {
        return firstOfStage[stage];
    }

    @Override
    public long count() {
        return firstOfStage[stages];
    }

    @Override
    public int stageOf(long number) {
        int found = Arrays.binarySearch(firstOfStage, number);
        return found >= 0 ? found : -found - 2;
    }

    /** The opening tree. */
    static final class Openings extends TreeSection<OpeningKey> {
        Openings(String run, RunValue manifest) {
            super(SectionKind.OPENINGS, run, manifest);
            for (int stage = 0; stage < stages; stage++) {
                firstOfStage[stage + 1] =
                        firstOfStage[stage] + manifest.getStages().get(stage).getOpenings();
            }
        }

        @Override
        long number(OpeningKey key) {
            int stage = key.getStagePosition();
            return isWithin(stage, stages) && isWithin(key.getOpening(), firstOfStage[stage + 1] - firstOfStage[stage])
                    ? firstOfStage[stage] + key.getOpening()
                    : FOREIGN;
        }

        @Override
        long payloadBytes(RunDescription run) {
            return (long) Double.BYTES * run.slots().size();
        }
    }

    /** The policy graph or the complete tree, where the run has one. */
    static final class Nodes extends TreeSection<NodeKey> {
        private final @Nullable GraphInfo graph = manifest.getGraph();

        Nodes(String run, RunValue manifest) {
            super(SectionKind.NODES, run, manifest);
            long nodes = manifest.getCompleteTree() ? 1 : 0;
            for (int stage = 0; stage < stages; stage++) {
                nodes *= manifest.getStages().get(stage).getOpenings();
                firstOfStage[stage + 1] = firstOfStage[stage]
                        + (graph == null ? nodes : graph.getNodeIds().get(stage).size());
            }
        }

        @Override
        long number(NodeKey key) {
            if (graph == null) {
                return isWithin(key.getNode(), count()) ? key.getNode() : FOREIGN;
            }
            int stage = key.getStagePosition();
            int rank = isWithin(stage, stages) ? Graphs.rank(graph, stage, key.getNode()) : -1;
            return rank < 0 ? FOREIGN : firstOfStage[stage] + rank;
        }

        @Override
        long payloadBytes(RunDescription run) {
            return ForwardSection.vectorBytes(manifest, true)
                    + Stream.ofNullable(run.graph())
                            .flatMap(PolicyGraph::nodes)
                            .mapToLong(node -> 3L * node.label().length()
                                    + 2L * Double.BYTES * node.parents().size())
                            .max()
                            .orElse(0);
        }
    }
}
