package org.afluente.internal.model.run;

/** A stage's realisation. Loads and sources are entity-major, with one value per block of the stage. */
public record PhysicalValues(double[] inflowsM3s, double[] loadsMw, double[] ncsMw) {}
