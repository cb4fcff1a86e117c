package org.afluente.consumer;

import java.util.Collection;
import org.afluente.avro.InvertedValue;
import org.afluente.internal.schemas.avro.Doubles;

/**
 * One class's known values, and the noise under which the model realises them. Arrays are indexed by stage position from
 * 0, and then as {@link #entityIds()}.
 */
public final class Trajectory {
    private final int[] entityIds;
    private final double[][] values;
    private final double[][] noise;

    Trajectory(int[] entityIds, Collection<InvertedValue> stages) {
        this.entityIds = entityIds;
        values = stages.stream().map(stage -> Doubles.array(stage.getValues())).toArray(double[][]::new);
        noise = stages.stream().map(stage -> Doubles.array(stage.getNoise())).toArray(double[][]::new);
    }

    /** The class's entities that take noise, in the order of their slots. */
    public int[] entityIds() {
        return entityIds;
    }

    /** Stage × entity: inflows in m³/s, loads in MW, or availability as a fraction of capacity. */
    public double[][] values() {
        return values;
    }

    /** Stage × entity. */
    public double[][] noise() {
        return noise;
    }
}
