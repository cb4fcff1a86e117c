package org.afluente.internal.casefile.init;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.FlowSeries;

/** Turns daily, weekly or monthly series into monthly ones, weighting each value by its days in the month. */
final class MonthlyMeans {
    private static final int SHORTEST_MONTH = 28;
    private static final int LONGEST_MONTH = 31;
    private static final int COVERAGE_PERCENT = 80;

    private final String file;
    private final Set<Integer> shortSteps = new TreeSet<>();
    private double monthsHeld;

    MonthlyMeans(String file) {
        this.file = file;
    }

    Plant of(String name, FlowSeries series) {
        int[] starts = series.startDays();
        int step = step(series);
        int[] ends = series.endDays() != null ? series.endDays() : ends(starts, step);
        int first = month(starts[0]);
        int months = month(ends[ends.length - 1] - 1) - first + 1;
        monthsHeld += months;
        SizeLimits.requireHeap(file, "the record", 4.0 * Double.BYTES * monthsHeld);
        Plant plant = new Plant(series.hydroId(), name, first, new double[months]);
        if (step > LONGEST_MONTH) {
            throw new InputException(
                    file,
                    plant.label() + " has a value every " + step + " days",
                    "Give a monthly, weekly or daily record.");
        }
        if (step >= SHORTEST_MONTH && series.endDays() == null) {
            copy(series, plant);
            return plant;
        }
        if (step < SHORTEST_MONTH) {
            shortSteps.add(step);
        }
        average(series, ends, plant);
        return plant;
    }

    void report(Notes notes) {
        for (int step : shortSteps) {
            String kind =
                    switch (step) {
                        case 1 -> "Daily values";
                        case 7 -> "Weekly values, dated by their first day,";
                        default -> "Values " + step + " days apart, dated by their first day,";
                    };
            notes.assumed.add(
                    kind + " are averaged to months. A month needs " + COVERAGE_PERCENT + "% of its days on record.");
        }
    }

    /** The median number of days that a value stands for. */
    private static int step(FlowSeries series) {
        int[] starts = series.startDays();
        int[] ends = series.endDays();
        int[] steps = ends != null
                ? IntStream.range(0, starts.length)
                        .map(row -> ends[row] - starts[row])
                        .sorted()
                        .toArray()
                : IntStream.range(1, starts.length)
                        .map(row -> starts[row] - starts[row - 1])
                        .sorted()
                        .toArray();
        return steps.length == 0 ? LONGEST_MONTH : steps[(steps.length - 1) / 2];
    }

    /** A year's last "week" may have 8 or 9 days, and a month's last "ten days" 11. */
    private static int[] ends(int[] starts, int step) {
        int[] ends = new int[starts.length];
        for (int row = 0; row < starts.length; row++) {
            boolean followed = row + 1 < starts.length && starts[row + 1] - starts[row] <= 1.5 * step;
            ends[row] = followed ? starts[row + 1] : starts[row] + step;
        }
        return ends;
    }

    private void copy(FlowSeries series, Plant plant) {
        Arrays.fill(plant.flowsM3s(), Double.NaN);
        int[] starts = series.startDays();
        for (int row = 0; row < starts.length; row++) {
            if (row > 0 && month(starts[row]) == month(starts[row - 1])) {
                throw new InputException(
                        file,
                        plant.label() + " is monthly but has values for both " + LocalDate.ofEpochDay(starts[row - 1])
                                + " and " + LocalDate.ofEpochDay(starts[row]),
                        "Keep one value a month.");
            }
            plant.flowsM3s()[month(starts[row]) - plant.firstMonth()] = series.valuesM3s()[row];
        }
    }

    private static void average(FlowSeries series, int[] ends, Plant plant) {
        double[] means = plant.flowsM3s();
        int[] days = new int[means.length];
        for (int row = 0; row < ends.length; row++) {
            double flow = series.valuesM3s()[row];
            int from = series.startDays()[row];
            while (from < ends[row] && !Double.isNaN(flow)) {
                int index = month(from) - plant.firstMonth();
                int to = Math.min(
                        ends[row], (int) Plant.firstDay(month(from) + 1).toEpochDay());
                days[index] += to - from;
                // A running mean, which returns a lone or constant value exactly.
                means[index] += (flow - means[index]) * ((double) (to - from) / days[index]);
                from = to;
            }
        }
        for (int index = 0; index < means.length; index++) {
            if (100 * days[index]
                    < COVERAGE_PERCENT
                            * Plant.firstDay(plant.firstMonth() + index).lengthOfMonth()) {
                means[index] = Double.NaN;
            }
        }
    }

    private static int month(int epochDay) {
        return Plant.monthOf(LocalDate.ofEpochDay(epochDay));
    }
}
