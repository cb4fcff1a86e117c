package org.afluente.internal.model.run;

/** The openings, drawn with replacement, that a Monte Carlo backward pass visits at a stage position. */
public record BackwardSample(int iteration, int stage, int[] openings) {}
