package org.afluente.internal.model.input;

import org.jspecify.annotations.Nullable;

/**
 * Dated inflows of one hydro, by ascending start, with NaN for a declared gap. Days are epoch days.
 *
 * @param endDays exclusive; null where the file gives a single date per row
 */
public record FlowSeries(int hydroId, int[] startDays, int @Nullable [] endDays, double[] valuesM3s) {}
