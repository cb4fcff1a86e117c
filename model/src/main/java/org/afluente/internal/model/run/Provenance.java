package org.afluente.internal.model.run;

import org.afluente.internal.model.Labelled;

/** Where each part of the model came from. */
public record Provenance(Origin statistics, Origin coefficients, Origin correlation, Origin openings) {
    public enum Origin implements Labelled {
        NONE,
        GIVEN,
        FITTED_TO_HISTORY,
        FITTED_TO_EXTERNAL,
        GENERATED
    }
}
