package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.tables.table.Line;

/** Names the parts of a date by their values, where their titles are missing or in an unknown language. */
final class CalendarColumns {
    private CalendarColumns() {}

    /** {@code year} is the column of years. Titles that are understood stay. */
    static List<String> name(List<String> header, int year, List<Line> rows) {
        List<String> titles = new ArrayList<>(header);
        if (!Vocabulary.YEAR.names(titles.get(year)) && !Vocabulary.WATER_YEAR.names(titles.get(year))) {
            titles.set(year, "year");
        }
        if (Vocabulary.MONTH.column(header) >= 0
                || Vocabulary.WEEK.column(header) >= 0
                || Vocabulary.DAY_OF_YEAR.column(header) >= 0) {
            return titles;
        }
        // The last column is left for the flows.
        for (int side : new int[] {1, -1}) {
            int next = year + side;
            if (next >= 0 && next < titles.size() - 1 && counts(rows, next, 12, 12)) {
                int day = next + side;
                boolean dated = day >= 0 && day < titles.size() - 1;
                if (dated && (counts(rows, day, 28, 31) || isFixedDay(rows, day))) {
                    titles.set(day, "day");
                }
                titles.set(next, "month");
                return titles;
            }
        }
        if (year + 2 < titles.size() && counts(rows, year + 1, 48, 53)) {
            titles.set(year + 1, "week");
        } else if (year + 2 < titles.size() && counts(rows, year + 1, 365, 366)) {
            titles.set(year + 1, "doy");
        }
        return titles;
    }

    /** Whether the column counts up in steps of one, to a largest value in this range. */
    private static boolean counts(List<Line> rows, int column, int lowest, int highest) {
        int[] values = values(rows, column);
        int largest = IntStream.of(values).max().orElse(0);
        long steps = IntStream.range(1, values.length)
                .filter(at -> Math.abs(values[at] - values[at - 1]) == 1)
                .count();
        long changes = IntStream.range(1, values.length)
                .filter(at -> values[at] != values[at - 1])
                .count();
        return IntStream.of(values).allMatch(value -> value > 0)
                && largest >= lowest
                && largest <= highest
                && 4 * steps >= 3 * changes;
    }

    private static boolean isFixedDay(List<Line> rows, int column) {
        int[] days = IntStream.of(values(rows, column)).distinct().toArray();
        return days.length == 1 && (days[0] == 1 || days[0] == 15);
    }

    private static int[] values(List<Line> rows, int column) {
        return rows.stream()
                .map(row -> row.cell(column))
                .mapToInt(cell -> cell.matches("\\d{1,3}") ? Integer.parseInt(cell) : Cells.month(cell))
                .toArray();
    }
}
