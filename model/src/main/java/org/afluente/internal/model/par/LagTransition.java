package org.afluente.internal.model.par;

/**
 * What a stage's inflow does to the lags.
 *
 * @param weight the share of its period that the stage covers
 * @param spillover the share of the next period that it covers
 * @param closesPeriod whether the period's mean now becomes lag 1
 * @param coarseWeight the stage's share of a quarter that is being averaged for later, quarterly stages
 * @param closesCoarsePeriod whether that quarter ends here
 * @param switchesToCoarse whether those quarterly means now replace the lags
 */
public record LagTransition(
        double weight,
        double spillover,
        boolean closesPeriod,
        double coarseWeight,
        boolean closesCoarsePeriod,
        boolean switchesToCoarse) {
    public static final LagTransition SHIFT = new LagTransition(1, 0, true, 0, false, false);
    public static final LagTransition HOLD = new LagTransition(0, 0, false, 0, false, false);
}
