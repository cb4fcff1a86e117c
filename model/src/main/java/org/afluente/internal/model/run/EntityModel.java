package org.afluente.internal.model.run;

import java.util.List;
import org.afluente.internal.model.EntityClass;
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

    /** Those of {@code models} that take noise. */
    public static List<EntityModel> slots(List<EntityModel> models) {
        return models.stream().filter(model -> model.slot != NO_SLOT).toList();
    }

    public static List<Entity> stochastic(List<EntityModel> models) {
        return slots(models).stream().map(EntityModel::entity).toList();
    }

    public static List<EntityModel> ofClass(List<EntityModel> models, EntityClass entityClass) {
        return models.stream()
                .filter(model -> model.entity.entityClass() == entityClass)
                .toList();
    }
}
