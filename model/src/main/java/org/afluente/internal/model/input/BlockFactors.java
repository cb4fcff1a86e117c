package org.afluente.internal.model.input;

/** One factor per block of the stage, by block id. */
public record BlockFactors(int entityId, int stageId, double[] factors) {}
