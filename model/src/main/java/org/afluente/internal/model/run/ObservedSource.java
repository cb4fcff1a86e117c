package org.afluente.internal.model.run;

import org.afluente.internal.model.EntityClass;

/** Trajectories that a run inverts. {@code source} is "historical", whose ids are first years, or "external". */
public record ObservedSource(EntityClass entityClass, String source, int[] scenarioIds) {
    public boolean is(EntityClass otherClass, String otherSource) {
        return entityClass == otherClass && source.equals(otherSource);
    }
}
