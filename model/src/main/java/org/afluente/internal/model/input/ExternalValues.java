package org.afluente.internal.model.input;

/**
 * External scenarios of one class, under the file's own ids, ascending.
 *
 * @param values by scenario, entity and stage position; NaN where the file has no row
 */
public record ExternalValues(int[] scenarioIds, int[] entityIds, double[][][] values) {}
