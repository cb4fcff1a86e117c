package org.afluente.internal.importer;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.afluente.internal.model.history.PeriodAverager;
import org.afluente.internal.model.input.FlowSeries;

/**
 * Gives each value of a weekly record to the study's week that holds most of its days. Sharing a value between two
 * weeks would smooth the record, and so understate its deviation and overstate its persistence.
 */
final class WholeWeeks {
    private static final int DAYS_TO_MIDWEEK = 3;

    private WholeWeeks() {}

    /** Empty where that would leave a covered week without a value, as four values a month do. */
    static Optional<double[]> of(FlowSeries weeks, int[] endDays, PeriodAverager averager) {
        int[] starts = weeks.startDays();
        // A 53rd week of a day or two has no middle in its own year.
        int[] rows = IntStream.range(0, starts.length)
                .filter(row -> endDays[row] - starts[row] > DAYS_TO_MIDWEEK)
                .toArray();
        double[] whole = averager.ofRawRecord(new FlowSeries(
                weeks.hydroId(),
                Arrays.stream(rows).map(row -> starts[row] + DAYS_TO_MIDWEEK).toArray(),
                null,
                Arrays.stream(rows).mapToDouble(row -> weeks.valuesM3s()[row]).toArray()));
        double[] shared = averager.ofRawRecord(weeks);
        boolean losesAWeek = IntStream.range(0, whole.length)
                .anyMatch(week -> Double.isNaN(whole[week]) && !Double.isNaN(shared[week]));
        return losesAWeek ? Optional.empty() : Optional.of(whole);
    }
}
