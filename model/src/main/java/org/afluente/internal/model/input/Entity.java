package org.afluente.internal.model.input;

import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;

/** A hydro, bus or non-controllable source. Only the last has a capacity; the others carry 0. */
public record Entity(EntityClass entityClass, int id, String name, double capacityMw) {
    public String describe() {
        return entityClass.describe(id) + (name.isEmpty() ? "" : " (" + name + ")");
    }

    /** A warning about this hydro, whose message starts with its name. */
    public Finding warning(String code, String problem) {
        return new Finding(code, describe() + ": " + problem, id);
    }
}
