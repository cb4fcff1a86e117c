package org.afluente.internal.model.input;

/** Mean and standard deviation of one entity at one stage, in m³/s, MW or a fraction of capacity. */
public record SeasonalStats(int entityId, int stageId, double mean, double std) {}
