package org.afluente.internal.model.run;

import org.afluente.internal.model.EntityClass;

/** The noise that one stage position of an observed trajectory implies, over the slots of its class. */
public record InvertedVector(
        EntityClass entityClass, String source, int scenarioId, int stage, double[] values, double[] noise) {}
