package org.afluente.internal.model.run;

import java.util.List;
import org.afluente.internal.model.input.AnnualTerm;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.par.Dynamics;

/**
 * An entity's equation, and the rows that it was built from, pre-study stages included.
 *
 * @param slot index in the noise vector, or {@link #NO_SLOT} for a deterministic bus or source
 * @param blockFactors by stage position and block; empty for a hydro
 */
public record EntityModel(
        Entity entity,
        int slot,
        Dynamics dynamics,
        double[][] blockFactors,
        List<SeasonalStats> stats,
        List<ArTerms> autoregression,
        List<AnnualTerm> annual) {
    public static final int NO_SLOT = -1;
}
