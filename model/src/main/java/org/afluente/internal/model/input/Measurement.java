package org.afluente.internal.model.input;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/**
 * A hydro's mean inflow between two dates.
 *
 * @param end the day after the last
 * @param confirmed whether it is to be taken however unlikely it is
 */
public record Measurement(int hydroId, LocalDate start, LocalDate end, double valueM3s, boolean confirmed) {
    /** A measurement, and the file and row that gave it. */
    public record Row(String place, Measurement measurement) {}

    /** Says so if it is a month or a week but for the last day, as when that day is given for the end. */
    public Optional<String> doubtOnEnd() {
        return days() == 6 || (start.getDayOfMonth() == 1 && end.plusDays(1).equals(start.plusMonths(1)))
                ? Optional.of("the value of hydro " + hydroId + " from " + start + " leaves out " + end
                        + ", since end_date is the day after the last. If it covers that day, write " + end.plusDays(1)
                        + ".")
                : Optional.empty();
    }

    public long days() {
        return ChronoUnit.DAYS.between(start, end);
    }
}
