package org.afluente.internal.importer.record;

import static org.afluente.internal.casefile.FlowRows.NO_END;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.record.GeneralReader.PlantSeries;
import org.afluente.internal.importer.record.RecordDates.Span;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.FlowSeries;

/** One plant's values in the order of their rows, until they are sorted and those of a day are averaged. */
final class PlantReadings {
    private static final int HOUR = 3600;

    final String label;
    final boolean unnamed;
    final FlowUnit unit;

    private int[] starts = new int[16];
    private int[] ends = new int[16];
    private int[] seconds = new int[16];
    private int[] rows = new int[16];
    private double[] values = new double[16];
    private int size;
    boolean withinADay; // Whether byDay found several readings in a day.

    /** Describes two rows, counted from 1 among the data, that disagree about an epoch day. */
    interface Clash {
        InputException between(int row, int otherRow, int day);
    }

    PlantReadings(String label, boolean unnamed, FlowUnit unit) {
        this.label = label;
        this.unnamed = unnamed;
        this.unit = unit;
    }

    void add(Span span, double value, int row) {
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, 2 * size);
            ends = Arrays.copyOf(ends, 2 * size);
            seconds = Arrays.copyOf(seconds, 2 * size);
            rows = Arrays.copyOf(rows, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
        }
        starts[size] = span.start();
        ends[size] = span.end();
        seconds[size] = span.second();
        rows[size] = row;
        values[size++] = value;
    }

    /** Not a copy, so that gap codes can be blanked in it. */
    double[] values() {
        values = values.length == size ? values : Arrays.copyOf(values, size);
        return values;
    }

    String describe() {
        return label.isEmpty() ? "the record" : "plant " + label;
    }

    PlantSeries byDay(Clash clash) {
        long[] order = new long[size];
        Arrays.setAll(order, at -> (long) starts[at] << Integer.SIZE | at);
        Arrays.sort(order);
        int[] firsts = new int[size];
        int count = 0;
        double[] means = new double[size];
        for (int from = 0, to = 0; from < size; from = to) {
            int first = (int) order[from];
            while (to < size && starts[(int) order[to]] == starts[first]) {
                int at = (int) order[to];
                order[to++] = (long) seconds[at] << Integer.SIZE | at;
            }
            int previous = firsts[Math.max(0, count - 1)];
            if (count > 0 && starts[first] < ends[previous]) {
                throw clash.between(rows[previous], rows[first], starts[first]);
            }
            means[count] = to - from == 1 ? values[first] : mean(order, from, to, clash);
            firsts[count++] = first;
        }
        int[] dayStarts = new int[count];
        int[] dayEnds = new int[count];
        Arrays.setAll(dayStarts, day -> starts[firsts[day]]);
        Arrays.setAll(dayEnds, day -> ends[firsts[day]]);
        var days = new FlowSeries(0, dayStarts, ends[0] == NO_END ? null : dayEnds, Arrays.copyOf(means, count));
        return new PlantSeries(label, unnamed, unit, days);
    }

    private double mean(long[] order, int from, int to, Clash clash) {
        Arrays.sort(order, from, to);
        double sum = 0;
        int count = 0;
        for (int place = from; place < to; place++) {
            int at = (int) order[place];
            int before = (int) order[Math.max(from, place - 1)];
            boolean sameTime = place > from && seconds[at] == seconds[before];
            if (sameTime && ends[at] == ends[before] && Double.compare(values[at], values[before]) == 0) {
                continue;
            }
            if (ends[at] != ends[before] || (sameTime && !clockWentBack(order, from, to, seconds[at]))) {
                throw clash.between(rows[before], rows[at], starts[at]);
            }
            withinADay |= place > from;
            if (!Double.isNaN(values[at])) {
                sum = count++ == 0 ? values[at] : sum + values[at];
            }
        }
        return count == 0 ? Double.NaN : sum / count;
    }

    /** When summer time ends, an hourly record in local time has one hour of the night twice. */
    private boolean clockWentBack(long[] order, int from, int to, int second) {
        LongStream hours = Arrays.stream(order, from, to).map(entry -> seconds[(int) entry] / HOUR);
        return (second < 4 * HOUR || second >= 23 * HOUR) && hours.distinct().count() > 20;
    }
}
