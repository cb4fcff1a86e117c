package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.tables.table.Line;

/** Names the parts of a date by their values, where their titles are missing or in an unknown language. */
final class CalendarColumns {
    private CalendarColumns() {}

    /** {@code year} is the column of years. Titles that are understood stay. */
    static List<String> name(List<String> header, int year, List<Line> rows) {
        List<String> titles = new ArrayList<>(header);
        titles.set(year, RecordHead.namesYear(titles.get(year)) ? titles.get(year) : "year");
        if (Stream.of(Vocabulary.MONTH, Vocabulary.WEEK, Vocabulary.DAY_OF_YEAR).anyMatch(p -> p.column(header) >= 0)) {
            return titles;
        }
        // The last column is left for the flows.
        int last = titles.size() - 1;
        for (int side : new int[] {1, -1}) {
            int day = year + 2 * side;
            if (year + side < last && counts(values(rows, year + side), 12, 12)) {
                List<Integer> days = values(rows, day);
                boolean fixed =
                        Set.copyOf(days).equals(Set.of(1)) || Set.copyOf(days).equals(Set.of(15));
                if (day < last && (fixed || counts(days, 28, 31))) {
                    titles.set(day, "day");
                }
                titles.set(year + side, "month");
                return titles;
            }
        }
        List<Integer> next = values(rows, year + 1);
        if (year + 1 < last && (counts(next, 48, 53) || counts(next, 365, 366))) {
            titles.set(year + 1, counts(next, 48, 53) ? "week" : "doy");
        }
        return titles;
    }

    /** Whether they count up in steps of one, to a largest value in this range. */
    private static boolean counts(List<Integer> values, int lowest, int highest) {
        List<Integer> steps =
                Lists.map(Lists.range(values.size() - 1), at -> Math.abs(values.get(at + 1) - values.get(at)));
        boolean even = 4 * Collections.frequency(steps, 1) >= 3 * (steps.size() - Collections.frequency(steps, 0));
        int largest = Collections.max(values);
        return even && Collections.min(values) > 0 && largest >= lowest && largest <= highest;
    }

    private static List<Integer> values(List<Line> rows, int column) {
        List<String> cells = Lists.map(rows, row -> row.cell(column));
        return Lists.map(cells, cell -> cell.matches("\\d{1,3}") ? Integer.parseInt(cell) : Cells.month(cell));
    }
}
