package org.afluente.internal.model.history;

import java.time.LocalDate;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.FlowSeries;

/** Averages one hydro's dated rows over consecutive periods of any cycle, weighting each row by its days. */
public final class PeriodAverager {
    /** The share of a period's days that a raw record must cover. A case's history must cover them all. */
    public static final int RAW_COVERAGE_PERCENT = 80;

    private final SeasonCycle cycle;
    private final int firstPeriod;
    private final int[] starts;
    private final int[] ends;

    public PeriodAverager(SeasonCycle cycle, int firstPeriod, int periods) {
        this.cycle = cycle;
        this.firstPeriod = firstPeriod;
        starts = IntStream.range(0, periods)
                .map(offset -> (int) cycle.start(firstPeriod + offset).toEpochDay())
                .toArray();
        ends = IntStream.range(0, periods)
                .map(offset -> (int) cycle.end(firstPeriod + offset).toEpochDay())
                .toArray();
    }

    /** The means of a case's history. Throws InputException where a few periods have no row at all. */
    double[] ofHistory(String file, Entity hydro, FlowSeries series) {
        BitSet listed = new BitSet();
        double[] means = average(series, new WeightedMeans(starts.length), 100, listed);
        refuseLostRows(file, hydro, listed);
        return means;
    }

    /** The means of a raw record, from which a case is made. Gauges miss days, so absent rows are only gaps. */
    public double[] ofRawRecord(FlowSeries series) {
        WeightedMeans means = new WeightedMeans(starts.length, series.endDays() != null);
        return average(series, means, RAW_COVERAGE_PERCENT, new BitSet());
    }

    /** NaN where rows with an end cover too little of a period. Marks in {@code listed} the periods with a row. */
    private double[] average(FlowSeries series, WeightedMeans means, int coveragePercent, BitSet listed) {
        int[] endDays = series.endDays();
        int period = 0;
        for (int row = 0; row < series.startDays().length; row++) {
            int start = series.startDays()[row];
            while (period + 1 < starts.length && ends[period] <= start) {
                period++;
            }
            // A cycle may cover only part of the year; a row outside all its seasons is skipped.
            int end = endDays == null ? start + 1 : endDays[row];
            for (int covered = period; covered < starts.length && starts[covered] < end; covered++) {
                int days = endDays == null
                        ? LocalDate.ofEpochDay(start).lengthOfMonth()
                        : Math.min(end, ends[covered]) - Math.max(start, starts[covered]);
                means.add(covered, series.valuesM3s()[row], days);
                listed.set(covered);
            }
        }

        double[] values = means.toArray();
        for (int offset = 0; endDays != null && offset < values.length; offset++) {
            if (100 * means.weight(offset) < coveragePercent * (ends[offset] - starts[offset])) {
                values[offset] = Double.NaN;
            }
        }
        return values;
    }

    /** A whole year that is absent, or a value marked NA, is a gap; a few absent rows are more likely a mistake. */
    private void refuseLostRows(String file, Entity hydro, BitSet listed) {
        int from = listed.nextClearBit(Math.max(0, listed.nextSetBit(0)));
        while (from < listed.length()) {
            int to = listed.nextSetBit(from);
            if (to - from < cycle.size()) {
                throw new InputException(
                        file,
                        hydro.describe() + " has no inflow for " + cycle.describe(firstPeriod + from),
                        "Add that row, with NA as its value if none was measured, or start the history after it.");
            }
            from = listed.nextClearBit(to);
        }
    }
}
