package org.afluente.consumer;

import org.afluente.avro.OpeningKey;
import org.afluente.avro.OpeningValue;
import org.afluente.internal.schemas.avro.Doubles;

/** One branching of a stage. */
public final class Opening {
    private final OpeningKey key;
    private final OpeningValue value;

    Opening(OpeningKey key, OpeningValue value) {
        this.key = key;
        this.value = value;
    }

    /** Its index within its stage, from 0. */
    public int index() {
        return key.getOpening();
    }

    public double probability() {
        return value.getProbability();
    }

    /** One value per slot. */
    public double[] noise() {
        return Doubles.array(value.getNoise());
    }
}
