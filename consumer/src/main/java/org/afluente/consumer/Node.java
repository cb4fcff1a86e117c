package org.afluente.consumer;

import java.util.OptionalLong;
import org.afluente.avro.NodeKey;
import org.afluente.avro.NodeValue;
import org.afluente.internal.model.run.TreeNode;
import org.afluente.internal.schemas.avro.Doubles;

/** A node of the complete tree. */
public final class Node implements Realisation {
    private final NodeKey key;
    private final NodeValue value;

    Node(NodeKey key, NodeValue value) {
        this.key = key;
        this.value = value;
    }

    /** Nodes are numbered stage by stage, from 0. */
    public long id() {
        return key.getNode();
    }

    /** Empty at the first stage. */
    public OptionalLong parent() {
        return value.getParent() == TreeNode.NO_PARENT ? OptionalLong.empty() : OptionalLong.of(value.getParent());
    }

    /** The opening that leads to it. */
    public int opening() {
        return value.getOpening();
    }

    /** Of the whole path to it. */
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
