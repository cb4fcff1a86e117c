package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.NumberText;

/** What the cells of each column show, whatever its title says. */
final class ColumnSurvey {
    /** A column of whole numbers with no more values than this may be a flag. */
    private static final int MOST_FLAG_VALUES = 4;

    private static final int FEWEST_ROWS = 24;
    private static final int MOST_DATES = 1 << 18;
    private static final int CALENDAR_PARTS = 9;

    private final List<ColumnTraits> columns;
    private boolean datesRepeat;

    /** {@code first} is any column of flows. */
    ColumnSurvey(Table table, RecordDates dates, PeriodColumn first) {
        columns = IntStream.range(0, table.header().size())
                .mapToObj(column -> new ColumnTraits())
                .toList();
        BitSet open = new BitSet();
        open.set(0, columns.size());
        dates.columns().forEach(open::clear);
        Set<Span> seen = new HashSet<>();
        int repeats = 0;
        NumberText numbers = new NumberText();
        try (Table row = table.reopen()) {
            while (row.next()) {
                Span span = dates.span(row, first);
                if (span == null) {
                    continue;
                }
                if (seen.size() < MOST_DATES && !seen.add(span)) {
                    // A few repeated rows are a slip, and not a second plant.
                    datesRepeat |= ++repeats > FEWEST_ROWS / 8;
                }
                LocalDate date = LocalDate.ofEpochDay(span.start());
                for (int column = open.nextSetBit(0); column >= 0; column = open.nextSetBit(column + 1)) {
                    open.set(column, !columns.get(column).observe(row.text(column), numbers, date));
                }
            }
        }
    }

    boolean datesRepeat() {
        return datesRepeat;
    }

    /** One number is enough: a bad cell in the column is then an error, instead of dropping its plant. */
    boolean hasNumbers(int column) {
        return columns.get(column).numbers > 0;
    }

    boolean isText(int column) {
        return !hasNumbers(column) && !columns.get(column).values.isEmpty();
    }

    boolean isWhole(int column) {
        return columns.get(column).whole;
    }

    boolean varies(int column) {
        return columns.get(column).values.size() > 1;
    }

    /** Whether it repeats a part of the row's date, or counts the rows. */
    boolean followsCalendar(int column) {
        ColumnTraits traits = columns.get(column);
        return traits.numbers >= FEWEST_ROWS && traits.calendarParts != 0 && varies(column);
    }

    boolean looksLikeFlag(int column) {
        ColumnTraits traits = columns.get(column);
        return traits.numbers >= FEWEST_ROWS
                && traits.whole
                && varies(column)
                && traits.values.size() <= MOST_FLAG_VALUES;
    }

    private static final class ColumnTraits {
        private final Set<String> values = new HashSet<>();
        private long numbers;
        private boolean whole = true;
        private int calendarParts = (1 << CALENDAR_PARTS) - 1;
        private double last;

        /** True once further cells can change nothing. */
        boolean observe(String text, NumberText parser, LocalDate date) {
            if (!text.isEmpty() && values.size() <= MOST_FLAG_VALUES) {
                values.add(text);
            }
            if (parser.scan(text) != NumberText.Mark.NOT_A_NUMBER) {
                double value = parser.value(false);
                whole &= value == Math.rint(value);
                for (int part = 0; part < CALENDAR_PARTS; part++) {
                    calendarParts &= (calendarParts >> part & 1) == 1 && matches(part, value, date) ? -1 : ~(1 << part);
                }
                last = value;
                numbers++;
            }
            return !whole && calendarParts == 0 && values.size() > MOST_FLAG_VALUES;
        }

        private boolean matches(int part, double value, LocalDate date) {
            return switch (part) {
                // Also a water year, and a year with a fraction.
                case 0 -> Math.abs(value - date.getYear()) <= 1;
                case 1 -> value == date.getMonthValue();
                case 2 -> value == date.getDayOfMonth();
                case 3 -> value == date.getDayOfYear();
                case 4 ->
                    value == date.lengthOfMonth()
                            || value == 24 * date.lengthOfMonth()
                            || value == 86_400 * date.lengthOfMonth();
                case 5 -> value == date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
                case 6 -> value == 100 * date.getYear() + date.getMonthValue();
                case 7 -> value == date.get(IsoFields.QUARTER_OF_YEAR);
                default -> numbers == 0 ? value == 0 || value == 1 : value == last + 1;
            };
        }
    }
}
