package org.afluente.internal.importer;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.history.PeriodAverager;
import org.afluente.internal.model.input.FlowSeries;

/** Works out how many days each value of a series stands for, and has the model average them to periods. */
final class RecordResampler {
    private static final int SHORTEST_MONTH = 28;
    private static final int LONGEST_MONTH = 31;

    private final Set<Integer> shortSteps = new TreeSet<>();
    private final StudyCycle cycle;
    private double periodsHeld;
    private boolean keptWeeks;

    RecordResampler(StudyCycle cycle) {
        this.cycle = cycle;
    }

    PlantFlows of(String file, String name, FlowSeries series) {
        int[] starts = series.startDays();
        int step = step(series);
        int[] ends = series.endDays() != null ? series.endDays() : ends(starts, step);
        int first = cycle.periodOf(starts[0]);
        int periods = cycle.periodOf(ends[ends.length - 1] - 1) - first + 1;
        periodsHeld += periods;
        SizeLimits.requireHeap(file, "the record", 4.0 * Double.BYTES * periodsHeld);
        String label = PlantFlows.label(series.hydroId(), name);
        if (step > LONGEST_MONTH) {
            throw new InputException(
                    file, label + " has a value every " + step + " days", "Give a monthly, weekly or daily record.");
        }
        cycle.requireFineEnough(file, label, step);
        boolean monthly = step >= SHORTEST_MONTH && series.endDays() == null;
        if (monthly) {
            requireOneValueAMonth(file, label, starts);
        }
        FlowSeries rows = monthly ? series : new FlowSeries(series.hydroId(), starts, ends, series.valuesM3s());
        PeriodAverager averager = new PeriodAverager(cycle.periods(), first, periods);
        Optional<double[]> weeks =
                cycle == StudyCycle.WEEKLY && step == 7 ? WholeWeeks.of(rows, ends, averager) : Optional.empty();
        keptWeeks |= weeks.isPresent();
        if (weeks.isEmpty() && step < SHORTEST_MONTH) {
            shortSteps.add(step);
        }
        PlantFlows plant = new PlantFlows(
                        series.hydroId(), name, cycle, first, weeks.orElseGet(() -> averager.ofRawRecord(rows)))
                .within(first, first + periods);
        int from = (int) cycle.periods().start(plant.endPeriod()).toEpochDay();
        double[] days = new double[monthly ? 0 : Math.max(0, ends[ends.length - 1] - from)];
        Arrays.fill(days, Double.NaN);
        for (int row = starts.length - 1; days.length > 0 && row >= 0 && ends[row] > from; row--) {
            Arrays.fill(days, Math.max(0, starts[row] - from), ends[row] - from, series.valuesM3s()[row]);
        }
        return new PlantFlows(plant.id(), name, cycle, plant.firstPeriod(), plant.flowsM3s(), days, null);
    }

    void report(Notes notes) {
        if (keptWeeks) {
            notes.assumed.add(
                    "Each weekly value, dated by its first day, goes whole to the week that holds most of its days.");
        }
        for (int step : shortSteps) {
            String kind =
                    switch (step) {
                        case 1 -> "Daily values";
                        case 7 -> "Weekly values, dated by their first day,";
                        default -> "Values " + step + " days apart, dated by their first day,";
                    };
            notes.assumed.add(kind + " are averaged to " + cycle.unit() + "s. A " + cycle.unit() + " needs "
                    + PeriodAverager.RAW_COVERAGE_PERCENT + "% of its days on record.");
        }
    }

    static FlowSeries inM3s(int id, FlowSeries series, FlowUnit unit) {
        if (unit.sameAs(FlowUnit.M3S)) {
            return new FlowSeries(id, series.startDays(), series.endDays(), series.valuesM3s());
        }
        FlowSeries spans = withEnds(series);
        int[] starts = spans.startDays();
        int[] ends = Objects.requireNonNull(spans.endDays());
        double[] flows = IntStream.range(0, starts.length)
                .mapToDouble(row -> unit.toM3s(series.valuesM3s()[row], starts[row], ends[row] - starts[row]))
                .toArray();
        return new FlowSeries(id, series.startDays(), series.endDays(), flows);
    }

    /** A monthly value stands for its whole month, whichever day it is dated by. */
    static FlowSeries withEnds(FlowSeries series) {
        if (series.endDays() != null) {
            return series;
        }
        int step = step(series);
        int[] starts = series.startDays();
        if (step < SHORTEST_MONTH) {
            return new FlowSeries(series.hydroId(), starts, ends(starts, step), series.valuesM3s());
        }
        return new FlowSeries(series.hydroId(), firstOfMonth(starts, 0), firstOfMonth(starts, 1), series.valuesM3s());
    }

    /** The same for two series of months, of weeks or of days. */
    static int kind(FlowSeries series) {
        return Math.min(step(series), SHORTEST_MONTH);
    }

    private static int[] firstOfMonth(int[] days, int monthsLater) {
        return IntStream.of(days)
                .map(day -> (int) LocalDate.ofEpochDay(day)
                        .withDayOfMonth(1)
                        .plusMonths(monthsLater)
                        .toEpochDay())
                .toArray();
    }

    /** The median number of days that a value stands for. */
    private static int step(FlowSeries series) {
        int[] starts = series.startDays();
        int[] ends = series.endDays();
        IntStream lengths = ends != null
                ? IntStream.range(0, starts.length).map(row -> ends[row] - starts[row])
                : IntStream.range(1, starts.length).map(row -> starts[row] - starts[row - 1]);
        int[] steps = lengths.sorted().toArray();
        return steps.length == 0 ? LONGEST_MONTH : steps[(steps.length - 1) / 2];
    }

    /** A value lasts until the next one if that is within 1.5 steps, since a year's last "week" may have 9 days. */
    private static int[] ends(int[] starts, int step) {
        int[] ends = new int[starts.length];
        for (int row = 0; row < starts.length; row++) {
            boolean followed = row + 1 < starts.length && starts[row + 1] - starts[row] <= 1.5 * step;
            ends[row] = followed ? starts[row + 1] : starts[row] + step;
        }
        return ends;
    }

    private static void requireOneValueAMonth(String file, String label, int[] starts) {
        for (int row = 1; row < starts.length; row++) {
            if (StudyCycle.MONTHLY.periodOf(starts[row]) == StudyCycle.MONTHLY.periodOf(starts[row - 1])) {
                throw new InputException(
                        file,
                        label + " is monthly but has values for both " + LocalDate.ofEpochDay(starts[row - 1]) + " and "
                                + LocalDate.ofEpochDay(starts[row]),
                        "Keep one value a month.");
            }
        }
    }
}
