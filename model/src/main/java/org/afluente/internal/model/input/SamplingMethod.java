package org.afluente.internal.model.input;

import org.afluente.internal.model.Labelled;

/** How a stage's openings are drawn. */
public enum SamplingMethod implements Labelled {
    SAA,
    LHS,
    QMC_SOBOL,
    QMC_HALTON,
    HISTORICAL_RESIDUALS,
    SELECTIVE
}
