package org.afluente.internal.model.input;

import java.time.LocalDate;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Inflows that are expected, as one or more members.
 *
 * @param members their names; a lone one may have an empty name
 */
public record Forecast(List<String> members, List<Entry> entries) {

    public static final Forecast NONE = new Forecast(List.of(), List.of());

    /**
     * A hydro's mean inflow between two dates.
     *
     * @param end the day after the last
     * @param valuesM3s by member; NaN for one that has no value for these dates
     * @param place by member, where its value was given
     */
    public record Entry(int hydroId, LocalDate start, LocalDate end, double[] valuesM3s, IntFunction<String> place) {}

    public boolean isEmpty() {
        return entries.isEmpty();
    }
}
