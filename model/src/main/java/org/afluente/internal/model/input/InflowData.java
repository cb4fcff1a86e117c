package org.afluente.internal.model.input;

import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * What a case holds on inflows alone.
 *
 * @param autoregression null where the case has no such file; empty where the file has no rows
 * @param pastInflows by hydro id, newest first
 */
public record InflowData(
        @Nullable List<ArTerms> autoregression,
        List<AnnualTerm> annual,
        List<FlowSeries> history,
        SortedMap<Integer, double[]> pastInflows,
        List<FlowSeries> recentObservations) {
    public static final InflowData EMPTY =
            new InflowData(null, List.of(), List.of(), Collections.emptySortedMap(), List.of());
}
