package org.afluente.internal.importer;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.record.GeneralReader.PlantSeries;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.history.PeriodAverager;
import org.afluente.internal.model.input.FlowSeries;

/** Works out how many days each value of a series stands for, and has the model average them to periods. */
final class RecordResampler {
    private static final int SHORTEST_MONTH = 28;
    private static final int LONGEST_MONTH = 31;

    private final StudyCycle cycle;
    private final Notes notes;
    private double periodsHeld;

    RecordResampler(StudyCycle cycle, Notes notes) {
        this.cycle = cycle;
        this.notes = notes;
    }

    PlantFlows of(String file, String name, FlowSeries series) {
        int id = series.hydroId();
        int[] starts = series.startDays();
        int step = step(series);
        int[] ends = series.endDays() != null ? series.endDays() : ends(starts, step);
        int first = cycle.periodOf(starts[0]);
        int periods = cycle.periodOf(ends[ends.length - 1] - 1) - first + 1;
        periodsHeld += periods;
        SizeLimits.requireHeap(file, "the record", 4.0 * Double.BYTES * periodsHeld);
        String label = PlantFlows.label(id, name);
        if (step > LONGEST_MONTH) {
            String problem = label + " has a value every " + step + " days";
            throw new InputException(file, problem, "Give a monthly, weekly or daily record.");
        }
        cycle.requireFineEnough(file, label, step);
        boolean monthly = step >= SHORTEST_MONTH && series.endDays() == null;
        for (int row = 1; monthly && row < starts.length; row++) {
            if (cycle.periodOf(starts[row]) == cycle.periodOf(starts[row - 1])) {
                String both = LocalDate.ofEpochDay(starts[row - 1]) + " and " + LocalDate.ofEpochDay(starts[row]);
                throw new InputException(file, label + " is monthly but has values for both " + both, "Keep one.");
            }
        }
        FlowSeries rows = monthly ? series : new FlowSeries(id, starts, ends, series.valuesM3s());
        double[] flows = average(rows, ends, step, new PeriodAverager(cycle.periods, first, periods));
        PlantFlows plant = new PlantFlows(id, name, cycle, first, flows).within(first, first + periods);
        int from = cycle.firstDay(plant.endPeriod());
        double[] days = new double[monthly ? 0 : Math.max(0, ends[ends.length - 1] - from)];
        Arrays.fill(days, Double.NaN);
        for (int row = starts.length - 1; !monthly && row >= 0 && ends[row] > from; row--) {
            Arrays.fill(days, Math.max(0, starts[row] - from), ends[row] - from, series.valuesM3s()[row]);
        }
        return new PlantFlows(id, name, cycle, plant.firstPeriod(), plant.flowsM3s(), days, null);
    }

    /** Sharing a value between two weeks would smooth the record: less deviation, and more persistence. */
    private double[] average(FlowSeries rows, int[] ends, int step, PeriodAverager averager) {
        double[] shared = averager.ofRawRecord(rows);
        if (cycle == StudyCycle.WEEKLY && step == 7) {
            int[] starts = rows.startDays();
            // A 53rd week of a day or two has no middle in its own year.
            List<Integer> kept = Lists.only(Lists.range(ends.length), at -> ends[at] - starts[at] > 3);
            int[] middles = kept.stream().mapToInt(at -> starts[at] + 3).toArray();
            double[] values =
                    kept.stream().mapToDouble(i -> rows.valuesM3s()[i]).toArray();
            double[] whole = averager.ofRawRecord(new FlowSeries(rows.hydroId(), middles, null, values));
            // Four values a month would leave some weeks without one.
            if (!Lists.any(Lists.range(whole.length), at -> Double.isNaN(whole[at]) && !Double.isNaN(shared[at]))) {
                notes.assumed.add("Each weekly value, from its date on, goes whole to the week with most of its days.");
                return whole;
            }
        }
        if (step < SHORTEST_MONTH) {
            String kind = step == 7 ? "Weekly values" : "Values " + step + " days apart";
            notes.assumed.add((step == 1 ? "Daily values" : kind + ", dated by their first day,") + " are averaged to "
                    + cycle.unit + "s. A " + cycle.unit + " needs " + PeriodAverager.RAW_COVERAGE_PERCENT
                    + "% of its days on record.");
        }
        return shared;
    }

    static FlowSeries inM3s(int id, PlantSeries plant) {
        double[] flows = plant.values().valuesM3s();
        if (!plant.unit().sameAs(FlowUnit.M3S)) {
            FlowSeries spans = withEnds(plant.values());
            int[] starts = spans.startDays();
            int[] ends = Objects.requireNonNull(spans.endDays());
            flows = new double[starts.length];
            Arrays.setAll(flows, at -> plant.unit().toM3s(spans.valuesM3s()[at], starts[at], ends[at] - starts[at]));
        }
        return new FlowSeries(id, plant.values().startDays(), plant.values().endDays(), flows);
    }

    /** A monthly value stands for its whole month, whichever day it is dated by. */
    static FlowSeries withEnds(FlowSeries series) {
        if (series.endDays() != null) {
            return series;
        }
        int step = step(series);
        int[] starts = step < SHORTEST_MONTH ? series.startDays() : firstOfMonth(series.startDays(), 0);
        int[] ends = step < SHORTEST_MONTH ? ends(starts, step) : firstOfMonth(starts, 1);
        return new FlowSeries(series.hydroId(), starts, ends, series.valuesM3s());
    }

    /** The same for two series of months, of weeks or of days. */
    static int kind(FlowSeries series) {
        return Math.min(step(series), SHORTEST_MONTH);
    }

    private static int[] firstOfMonth(int[] days, int later) {
        IntStream months = IntStream.of(days).map(day -> StudyCycle.MONTHLY.periodOf(day) + later);
        return months.map(StudyCycle.MONTHLY::firstDay).toArray();
    }

    /** The median number of days that a value stands for. */
    private static int step(FlowSeries series) {
        int[] starts = series.startDays();
        int[] ends = series.endDays();
        int[] steps = new int[ends != null ? starts.length : starts.length - 1];
        Arrays.setAll(steps, row -> (ends != null ? ends[row] : starts[row + 1]) - starts[row]);
        Arrays.sort(steps);
        return steps.length == 0 ? LONGEST_MONTH : steps[(steps.length - 1) / 2];
    }

    /** A value lasts until the next one if that is within 1.5 steps, since a year's last "week" may have 9 days. */
    private static int[] ends(int[] starts, int step) {
        int[] ends = new int[starts.length];
        IntPredicate followed = row -> row + 1 < starts.length && starts[row + 1] - starts[row] <= 1.5 * step;
        Arrays.setAll(ends, row -> followed.test(row) ? starts[row + 1] : starts[row] + step);
        return ends;
    }
}
