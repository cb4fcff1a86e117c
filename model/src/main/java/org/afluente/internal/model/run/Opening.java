package org.afluente.internal.model.run;

/** One branching of a stage position. */
public record Opening(int stage, int opening, double probability, double[] noise) {}
