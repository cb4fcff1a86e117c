package org.afluente.internal.casefile;

import java.util.Arrays;
import java.util.function.Function;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.tables.table.Table;
import org.jspecify.annotations.Nullable;

/** Gathers one hydro's dated flows in any order, and gives them back sorted and without repeats. */
public final class FlowRows {
    /** The end of a row that has a single date. */
    public static final int NO_END = Integer.MIN_VALUE;

    private static final int HEAP_PER_ROW = 64;
    private static final int ROWS_BETWEEN_HEAP_CHECKS = 1 << 14;

    private int[] starts = new int[16];
    private int[] ends = new int[16];
    private double[] values = new double[16];
    private int size;

    /** Describes two rows, by their first days, that overlap without being the same. */
    public interface Conflict {
        InputException between(int earlierStart, int laterStart);
    }

    /** The exclusive end of the table's current row, or {@link #NO_END} where the table has no such column. */
    public static int endDay(Table row, int endColumn, int startDay) {
        int end = endColumn == Table.ABSENT ? NO_END : row.day(endColumn);
        if (end != NO_END && end <= startDay) {
            throw row.error(endColumn, "the end is not after the start", "Give the first day after the period.");
        }
        return end;
    }

    /** Call with the running count of a table's rows: refuses a record before it fills the heap. */
    public static void requireRoom(String file, long rows) {
        if (rows % ROWS_BETWEEN_HEAP_CHECKS == 0) {
            requireRoomFor(file, (double) rows);
        }
    }

    /** For a record whose size is known before it is read. */
    public static void requireRoomFor(String file, double rows) {
        SizeLimits.requireHeap(file, "the record", HEAP_PER_ROW * rows);
    }

    /** Whether this is what hydrological services write for "no measurement". */
    public static boolean isGapCode(double flow) {
        return flow == -9999 || flow == -99999 || flow == -999.99 || flow == -9999.9 || flow == -9999.99;
    }

    /** {@code value} is NaN for a declared gap. */
    public void add(int startDay, int endDay, double value) {
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, 2 * size);
            ends = Arrays.copyOf(ends, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
        }
        starts[size] = startDay;
        ends[size] = endDay;
        values[size++] = value;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public FlowSeries series(int hydroId, Conflict conflict) {
        long[] order = new long[size];
        Arrays.setAll(order, row -> (long) starts[row] << Integer.SIZE | row);
        Arrays.sort(order);
        int[] kept = new int[size];
        int count = 0;
        for (long entry : order) {
            int row = (int) entry;
            int last = count == 0 ? -1 : kept[count - 1];
            if (last < 0 || (starts[row] > starts[last] && starts[row] >= ends[last])) {
                kept[count++] = row;
            } else if (starts[row] != starts[last]
                    || ends[row] != ends[last]
                    || Double.compare(values[row], values[last]) != 0) {
                throw conflict.between(starts[last], starts[row]);
            }
        }
        int[] rows = Arrays.copyOf(kept, count);
        return new FlowSeries(
                hydroId,
                Arrays.stream(rows).map(row -> starts[row]).toArray(),
                ends[0] == NO_END
                        ? null
                        : Arrays.stream(rows).map(row -> ends[row]).toArray(),
                Arrays.stream(rows).mapToDouble(row -> values[row]).toArray());
    }

    /**
     * Reads a table again to name the two rows behind a {@link Conflict}.
     *
     * @param content of a row that is one of the candidates, and null for any other
     */
    public static InputException locate(Table table, Function<Table, @Nullable Object> content, String problem) {
        try (Table again = table.reopen()) {
            Object first = null;
            while (again.next()) {
                Object current = content.apply(again);
                if (first == null) {
                    first = current;
                } else if (current != null && !current.equals(first)) {
                    return again.conflict(row -> content.apply(row) != null, problem);
                }
            }
        }
        return new InputException(table.name(), problem, "Remove or correct one of the two rows.");
    }
}
