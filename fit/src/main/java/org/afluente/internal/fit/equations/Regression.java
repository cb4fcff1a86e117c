package org.afluente.internal.fit.equations;

import org.afluente.internal.study.inflow.SeasonModel;

/** How one season is regressed on its past: the part in which PAR(p) and PAR(p)-A differ. */
interface Regression {
    /** The two-sided 5% point of the standard normal. */
    double SIGNIFICANCE = 1.96;

    /** The order to fit, at most {@code ceiling}. */
    int select(int season, int ceiling);

    SeasonModel solve(int season, int order);

    /** Whether all seasons must be checked again after an order was reduced to give this model. */
    boolean countsAsRefit(SeasonModel model);

    /** σ / s from the variance that a regression leaves unexplained. */
    static double ratio(double unexplained) {
        // An exact fit gets 1, as in Cobre, whichever side of zero its rounding falls on.
        return unexplained > SeasonModel.ROUNDING ? Math.min(1, Math.sqrt(unexplained)) : 1;
    }
}
