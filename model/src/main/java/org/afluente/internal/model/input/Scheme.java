package org.afluente.internal.model.input;

import org.afluente.internal.model.Labelled;

/** Where the forward pass takes a class's noise from. */
public enum Scheme implements Labelled {
    IN_SAMPLE,
    OUT_OF_SAMPLE,
    EXTERNAL,
    HISTORICAL;

    /** Whether the noise is inverted from observed values. The label is then the name of their source. */
    public boolean replays() {
        return this == EXTERNAL || this == HISTORICAL;
    }
}
