package org.afluente.consumer;

import java.util.Objects;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import org.afluente.avro.NodeKey;
import org.afluente.avro.NodeValue;
import org.afluente.internal.schemas.avro.Doubles;

/**
 * A node of the policy graph or of the complete tree. In a graph with a choice of parents or of openings anywhere, no
 * node has one outcome: its noise and values are then empty.
 */
public final class Node implements Realisation {
    private final NodeKey key;
    private final NodeValue value;

    Node(NodeKey key, NodeValue value) {
        this.key = key;
        this.value = value;
    }

    /** As the graph declares it. The complete tree numbers its nodes stage by stage, from 0. */
    public long id() {
        return key.getNode();
    }

    /** Empty at the first stage, and where there are several {@link #edges}. */
    public OptionalLong parent() {
        return stage() == 0 || value.getParents().size() > 1
                ? OptionalLong.empty()
                : OptionalLong.of(value.getParent());
    }

    /** In a graph, by the id of each parent, the probability of coming here from it. Empty in the complete tree. */
    public SortedMap<Long, Double> edges() {
        SortedMap<Long, Double> edges = new TreeMap<>();
        value.getParents().forEach(edge -> edges.put(edge.getNode(), edge.getProbability()));
        return edges;
    }

    /** Empty unless the graph gives one. */
    public String label() {
        return Objects.requireNonNullElse(value.getLabel(), "");
    }

    /** The scenario of its stage, in the case's external tables, that it stands for. */
    public OptionalInt scenarioId() {
        return value.getScenarioId() == null ? OptionalInt.empty() : OptionalInt.of(value.getScenarioId());
    }

    /** The opening that leads to it, or -1 where it has all its stage's. */
    public int opening() {
        return value.getOpening();
    }

    /** That a pass reaches it. */
    public double probability() {
        return value.getProbability();
    }

    @Override
    public int stage() {
        return key.getStagePosition();
    }

    @Override
    public double[] noise() {
        return Doubles.array(value.getNoise());
    }

    @Override
    public double[] inflowsM3s() {
        return Doubles.array(value.getInflowsM3s());
    }

    @Override
    public double[] loadsMw() {
        return Doubles.array(value.getLoadsMw());
    }

    @Override
    public double[] ncsMw() {
        return Doubles.array(value.getNcsMw());
    }
}
