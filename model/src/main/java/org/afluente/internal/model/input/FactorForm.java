package org.afluente.internal.model.input;

import org.afluente.internal.model.Labelled;

/** How an estimated correlation is held and drawn from: {@code estimation.factor}. */
public enum FactorForm implements Labelled {
    /** A matrix and its symmetric root, as in Cobre. */
    FULL,
    /** The record's own standardised values, with a dimension for each year. */
    THIN;

    public static final String KEY = "estimation.factor";

    private static final int MOST_HYDROS_IN_FULL = 512;

    public static boolean thinSuits(int hydros) {
        return hydros > MOST_HYDROS_IN_FULL;
    }
}
