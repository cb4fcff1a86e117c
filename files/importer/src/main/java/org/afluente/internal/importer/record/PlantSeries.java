package org.afluente.internal.importer.record;

import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.model.input.FlowSeries;

/**
 * One plant's values from one file: sorted, at most one a day, with NaN in the gaps, and still in {@code unit}.
 *
 * @param label a number, a name, "name (number)", or empty
 * @param unnamed whether the label says what was measured and not where, as "flow" does
 */
public record PlantSeries(String label, boolean unnamed, FlowUnit unit, FlowSeries values) {}
