package org.afluente.consumer;

/**
 * A solver's row for one entity, stage and noise: value = constant + Σ coefficient · lag.
 *
 * @param coefficients lag 1 first, as many as {@link Equation#initialLags()}
 */
@SuppressWarnings("ArrayRecordComponent") // Each row has its own array, which a solver passes on as it is.
public record Affine(double constant, double[] coefficients) {}
