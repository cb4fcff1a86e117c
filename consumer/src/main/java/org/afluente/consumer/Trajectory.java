package org.afluente.consumer;

import java.util.Collection;
import org.afluente.avro.InvertedValue;
import org.afluente.internal.schemas.avro.Doubles;

/**
 * One class's known values, and the noise under which the model realises them. Arrays are indexed by stage position from
 * 0, and then as the class's {@code slot_ids} in the manifest.
 */
public final class Trajectory {
    private final double[][] values;
    private final double[][] noise;

    Trajectory(Collection<InvertedValue> stages) {
        values = stages.stream().map(stage -> Doubles.array(stage.getValues())).toArray(double[][]::new);
        noise = stages.stream().map(stage -> Doubles.array(stage.getNoise())).toArray(double[][]::new);
    }

    /** Stage × slot: inflows in m³/s, loads in MW, or availability as a fraction of capacity. */
    public double[][] values() {
        return values;
    }

    /** Stage × slot. */
    public double[][] noise() {
        return noise;
    }
}
