package org.afluente.internal.model.input;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;

/**
 * A hydro's mean inflow between two dates.
 *
 * @param end the day after the last
 * @param confirmed whether it is to be taken however unlikely it is
 */
public record Measurement(int hydroId, LocalDate start, LocalDate end, double valueM3s, boolean confirmed) {
    /** A measurement, and the file and row that gave it. */
    public record Row(String place, Measurement measurement) {}

    public long days() {
        return ChronoUnit.DAYS.between(start, end);
    }
}
