package org.afluente.internal.importer.record;

import org.afluente.internal.casefile.FlowRows;

/**
 * The time that one value stands for, in epoch days.
 *
 * @param end exclusive, or {@link FlowRows#NO_END} where only the distance to the next value tells
 * @param second of the day
 */
record Span(int start, int end, int second) {}
