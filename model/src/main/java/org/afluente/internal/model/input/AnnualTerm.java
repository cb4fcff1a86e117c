package org.afluente.internal.model.input;

/** The annual component of PAR(p)-A. */
public record AnnualTerm(int hydroId, int stageId, double coefficient, double meanM3s, double stdM3s) {}
