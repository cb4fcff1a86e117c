package org.afluente.internal.model.history;

import java.time.LocalDate;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.FlowSeries;

/** Averages one hydro's dated rows over the periods of a cycle. */
final class PeriodAverager {
    private final String file;
    private final SeasonCycle cycle;
    private final int firstPeriod;
    private final int[] starts;
    private final int[] ends;

    PeriodAverager(String file, SeasonCycle cycle, int firstPeriod, int periods) {
        this.file = file;
        this.cycle = cycle;
        this.firstPeriod = firstPeriod;
        starts = IntStream.range(0, periods)
                .map(offset -> (int) cycle.start(firstPeriod + offset).toEpochDay())
                .toArray();
        ends = IntStream.range(0, periods)
                .map(offset -> (int) cycle.end(firstPeriod + offset).toEpochDay())
                .toArray();
    }

    double[] average(Entity hydro, FlowSeries series) {
        WeightedMeans means = new WeightedMeans(starts.length);
        BitSet listed = new BitSet();
        int[] endDays = series.endDays();
        int period = 0;
        for (int row = 0; row < series.startDays().length; row++) {
            int start = series.startDays()[row];
            while (period + 1 < starts.length && ends[period] <= start) {
                period++;
            }
            // A date outside every season is no use to this cycle, which may cover only part of the year.
            int end = endDays == null ? start + 1 : endDays[row];
            for (int covered = period; covered < starts.length && starts[covered] < end; covered++) {
                int days = endDays == null
                        ? LocalDate.ofEpochDay(start).lengthOfMonth()
                        : Math.min(end, ends[covered]) - Math.max(start, starts[covered]);
                means.add(covered, series.valuesM3s()[row], days);
                listed.set(covered);
            }
        }
        refuseLostRows(hydro, listed);
        double[] values = means.toArray();
        for (int offset = 0; endDays != null && offset < values.length; offset++) {
            // Part of a period would pass for the whole.
            values[offset] = means.weight(offset) < ends[offset] - starts[offset] ? Double.NaN : values[offset];
        }
        return values;
    }

    /** A whole year that is absent, or a value marked NA, is a gap; a few absent rows are more likely a slip. */
    private void refuseLostRows(Entity hydro, BitSet listed) {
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
