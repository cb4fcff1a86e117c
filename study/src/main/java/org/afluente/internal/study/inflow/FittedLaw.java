package org.afluente.internal.study.inflow;

import java.util.Collection;
import org.afluente.internal.model.par.Dynamics;

/**
 * What a noise law adds to one hydro's classical seasons. Under {@link ClassicalSeasons} those are the whole model;
 * otherwise they hold the statistics alone.
 */
public interface FittedLaw {
    int lagCount(Collection<SeasonModel> classical);

    /** The noise that a series of this cycle implies, with its own past as lags. NaN where there is none. */
    double[] noise(CycleModel classical, int cycle, double[] series);

    /** What the correlation of residuals is estimated from. */
    default double[] residuals(CycleModel classical, int cycle, double[] series) {
        return noise(classical, cycle, series);
    }

    /** Lays the seasons over the stages, and adds its warnings to the hydro's. */
    Dynamics dynamics(HydroStages hydro);
}
