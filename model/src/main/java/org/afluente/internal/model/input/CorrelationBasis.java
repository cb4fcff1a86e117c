package org.afluente.internal.model.input;

import org.afluente.internal.model.Labelled;

/** What the correlation between hydros is estimated from: {@code estimation.correlation}. */
public enum CorrelationBasis implements Labelled {
    /** What the lags leave unexplained, as in Cobre. */
    RESIDUALS,
    /** The flows themselves, by season and by year. */
    FLOWS
}
