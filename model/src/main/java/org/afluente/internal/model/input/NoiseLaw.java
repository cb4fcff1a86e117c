package org.afluente.internal.model.input;

import org.afluente.internal.model.Labelled;

/** How a slot's standard normal noise enters an inflow: {@code estimation.noise}. */
public enum NoiseLaw implements Labelled {
    /** Scaled and added, as in Cobre. */
    NORMAL,
    /** As a lognormal factor on the expected flow above a floor. */
    MULTIPLICATIVE
}
