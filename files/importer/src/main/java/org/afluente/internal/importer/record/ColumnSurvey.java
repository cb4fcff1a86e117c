package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.NumberText;
import org.jspecify.annotations.Nullable;

/** What the cells of each column show, whatever its title says. */
final class ColumnSurvey {
    /** Fewer values show nothing. */
    static final int FEWEST_ROWS = 24;

    /** A column with no more texts than this sorts the rows into kinds. */
    private static final int MOST_LABELS = 16;

    private static final int MOST_DATES = 1 << 16;
    private static final int CALENDAR_PARTS = 9;

    final ColumnNumbers numbers;
    private final List<Traits> columns;
    private long rows;
    private int repeats;

    /** {@code first} is any column of flows. */
    ColumnSurvey(Table table, RecordDates dates, PeriodColumn first) {
        List<String> header = table.header();
        columns = header.stream()
                .map(title -> new Traits(PlantColumns.namesPlant(title) ? SizeLimits.SLOTS : MOST_LABELS))
                .toList();
        numbers = new ColumnNumbers(header.size());
        BitSet open = new BitSet();
        open.set(0, columns.size());
        dates.columns().forEach(open::clear);
        Set<Span> seen = new HashSet<>();
        NumberText parser = new NumberText();
        try (Table row = table.reopen()) {
            while (row.next()) {
                boolean sampled = numbers.wants(rows);
                boolean early = rows++ < MOST_DATES;
                // Far down a long table, only a column of labels can still show something new.
                Span span = early || sampled ? dates.span(row, first) : null;
                LocalDate date = span == null ? null : LocalDate.ofEpochDay(span.start());
                repeats += early && span != null && !seen.add(span) ? 1 : 0;
                if (sampled && date != null) {
                    numbers.add(row, date.getMonthValue());
                }
                for (int column = open.nextSetBit(0); column >= 0; column = open.nextSetBit(column + 1)) {
                    Traits traits = columns.get(column);
                    traits.observe(row.text(column), parser, early ? date : null);
                    open.set(column, traits.texts.size() <= MOST_LABELS || (early && traits.isUnsettled()));
                }
            }
        }
    }

    long rows() {
        return rows;
    }

    /** A few repeated rows are a slip, and not a second plant. */
    boolean datesRepeat() {
        return repeats > FEWEST_ROWS / 8 || rows > MOST_DATES;
    }

    /** One number is enough: a bad cell in the column is then an error, instead of dropping its plant. */
    boolean hasNumbers(int column) {
        return columns.get(column).numbers > 0;
    }

    boolean isText(int column) {
        return !hasNumbers(column) && !columns.get(column).texts.isEmpty();
    }

    boolean isWhole(int column) {
        return columns.get(column).whole;
    }

    boolean varies(int column) {
        return columns.get(column).texts.size() > 1;
    }

    /** Whether most rows have a text of their own, as they have flows and row ids but not plants. */
    boolean differsByRow(int column) {
        return rows >= FEWEST_ROWS && columns.get(column).texts.size() > Math.min(rows / 2, SizeLimits.SLOTS);
    }

    /** Its texts, in the order of the rows, where they are few and none has decimals. */
    List<String> labels(int column) {
        Traits traits = columns.get(column);
        return traits.whole && traits.texts.size() <= MOST_LABELS ? List.copyOf(traits.texts) : List.of();
    }

    /** Whether it repeats a part of the row's date, or counts the rows. */
    boolean followsCalendar(int column) {
        return columns.get(column).numbers >= FEWEST_ROWS && columns.get(column).calendarParts != 0 && varies(column);
    }

    boolean looksLikeFlag(int column) {
        return columns.get(column).numbers >= FEWEST_ROWS
                && labels(column).size() > 1
                && labels(column).size() <= 4;
    }

    private static final class Traits {
        private final Set<String> texts = new LinkedHashSet<>();
        private final int mostTexts;
        private long numbers;
        private boolean whole = true;
        private int calendarParts = (1 << CALENDAR_PARTS) - 1;
        private double last;

        Traits(int mostTexts) {
            this.mostTexts = mostTexts;
        }

        boolean isUnsettled() {
            return whole || calendarParts != 0 || texts.size() <= mostTexts;
        }

        void observe(String text, NumberText parser, @Nullable LocalDate date) {
            boolean fresh = !text.isEmpty() && texts.size() <= mostTexts && texts.add(text);
            if ((fresh || date != null) && parser.scan(text) != NumberText.Mark.NOT_A_NUMBER) {
                double value = parser.value(false);
                whole &= value == Math.rint(value);
                for (int part = 0; date != null && part < CALENDAR_PARTS; part++) {
                    calendarParts &= (calendarParts >> part & 1) == 1 && matches(part, value, date) ? -1 : ~(1 << part);
                }
                last = value;
                numbers++;
            }
        }

        private boolean matches(int part, double value, LocalDate date) {
            int days = date.lengthOfMonth();
            return switch (part) {
                // Also a water year, and a year with a fraction.
                case 0 -> Math.abs(value - date.getYear()) <= 1;
                case 1 -> value == date.getMonthValue();
                case 2 -> value == date.getDayOfMonth();
                case 3 -> value == date.getDayOfYear();
                case 4 -> value == days || value == 24 * days || value == 86_400 * days;
                case 5 -> value == date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
                case 6 -> value == 100 * date.getYear() + date.getMonthValue();
                case 7 -> value == date.get(IsoFields.QUARTER_OF_YEAR);
                default -> numbers == 0 ? value == 0 || value == 1 : value == last + 1;
            };
        }
    }
}
