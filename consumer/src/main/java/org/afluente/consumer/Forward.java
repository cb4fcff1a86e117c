package org.afluente.consumer;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.ForwardValue;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.schemas.avro.Doubles;

/** One stage of one forward pass. Its physical values are empty unless the run was published with {@code --values}. */
public final class Forward implements Realisation {
    private final ForwardKey key;
    private final ForwardValue value;

    Forward(ForwardKey key, ForwardValue value) {
        this.key = key;
        this.value = value;
    }

    public Phase phase() {
        return key.getPhase().equals("training") ? Phase.TRAINING : Phase.SIMULATION;
    }

    public int iteration() {
        return key.getIteration();
    }

    /** Index of the pass in its iteration, from 0. */
    public int scenario() {
        return key.getScenario();
    }

    @Override
    public int stage() {
        return key.getStagePosition();
    }

    /** The node of the policy graph that the pass is at. Empty where the run has no graph. */
    public OptionalLong node() {
        return value.getNode() == null ? OptionalLong.empty() : OptionalLong.of(value.getNode());
    }

    /** In a policy graph, the weight of the pass in its iteration. Empty elsewhere: passes then weigh the same. */
    public OptionalDouble probability() {
        return value.getProbability() == null ? OptionalDouble.empty() : OptionalDouble.of(value.getProbability());
    }

    /** The opening that in-sample classes took, or that of a node which is one external scenario. */
    public OptionalInt opening() {
        return unlessNone(value.getOpening());
    }

    /** The first year of the historical window, or the id of the external scenario, that inflows replay. */
    public OptionalInt inflowScenarioId() {
        return unlessNone(value.getInflowScenarioId());
    }

    /** The external scenario that loads replay. */
    public OptionalInt loadScenarioId() {
        return unlessNone(value.getLoadScenarioId());
    }

    /** The external scenario that NCS replay. */
    public OptionalInt ncsScenarioId() {
        return unlessNone(value.getNcsScenarioId());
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

    private static OptionalInt unlessNone(int id) {
        return id == ForwardVector.NONE ? OptionalInt.empty() : OptionalInt.of(id);
    }
}
