package org.afluente.internal.model.input;

/** Standardised coefficients, lag 1 first. {@code residualStdRatio} is NaN where the file stores none. */
public record ArTerms(int hydroId, int stageId, double[] coefficients, double residualStdRatio) {}
