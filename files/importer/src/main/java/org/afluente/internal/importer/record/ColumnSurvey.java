package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.record.RecordDates.Span;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.importer.shape.RowSample;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.RowsTable;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.table.TextRows;
import org.jspecify.annotations.Nullable;

/** What the cells of each column show, whatever its title says. */
final class ColumnSurvey {
    static final int FEWEST_ROWS = 24; // Fewer values show nothing.

    /** The numbers of each sampled row, with NaN for other cells, and then its month. */
    final List<double[]> numbers = new ArrayList<>();

    private final int id;
    private final List<Traits> columns;
    private int repeats;

    private static final class Traits {
        final Set<String> texts = new LinkedHashSet<>();
        int numbers;
        boolean whole = true;

        /** A bit for each part of the calendar that some number was not. */
        int notCalendar;
    }

    ColumnSurvey(RecordTable source, RecordDates dates) {
        RowSample sample = source.sample();
        int width = source.header().size();
        id = dates.columns.isEmpty() ? Table.ABSENT : source.find("id");
        columns = Lists.map(source.header(), title -> new Traits());
        List<Integer> undating = source.columns(at -> !dates.columns.contains(at));
        Set<Span> seen = new HashSet<>();
        Supplier<Stream<Line>> lines = () -> sample.rows.values().stream().map(cells -> new Line(0, cells, width, ','));
        try (Table row = new RowsTable(new TextRows("", ',', lines), source.header())) {
            for (long place : sample.rows.keySet()) {
                Span span = row.next() ? dates.spanIfSound(row) : null;
                repeats += span != null && !seen.add(span) ? 1 : 0;
                LocalDate date = span == null ? null : LocalDate.ofEpochDay(span.start());
                double[] values = new double[width + 1];
                values[width] = date == null ? 0 : date.getMonthValue();
                for (int column : undating) {
                    values[column] = Cells.number(row.text(column));
                    observe(columns.get(column), row.text(column), values[column], date, (int) place);
                }
                numbers.add(values);
            }
        }
    }

    /** A few repeated rows are a slip, and not a second plant. */
    boolean datesRepeat() {
        return repeats > FEWEST_ROWS / 8;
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
        int texts = columns.get(column).texts.size();
        boolean many = !datesRepeat() && texts > numbers.size() / 4;
        return texts > FEWEST_ROWS && (many || (column == id && texts == numbers.size()));
    }

    /** Its texts, in the order of the rows, where they are few and none has decimals. */
    List<String> labels(int column) {
        Set<String> texts = columns.get(column).texts;
        return isWhole(column) && texts.size() <= RowSample.MOST_LABELS ? List.copyOf(texts) : List.of();
    }

    /** Whether it repeats a part of the row's date, or counts the rows. */
    boolean followsCalendar(int column) {
        return columns.get(column).numbers >= FEWEST_ROWS && columns.get(column).notCalendar != -1 && varies(column);
    }

    boolean sortsRows(int column) {
        return !labels(column).isEmpty() && !followsCalendar(column);
    }

    boolean looksLikeFlag(int column) {
        int values = labels(column).size();
        return columns.get(column).numbers >= FEWEST_ROWS && values > 1 && values <= 4;
    }

    private static void observe(Traits traits, String text, double value, @Nullable LocalDate date, int place) {
        // Decimals are soon known to be no labels, and a wide table has too many to keep.
        if (!text.isEmpty() && (traits.whole || traits.texts.size() < 1000)) {
            traits.texts.add(text);
        }
        traits.numbers += Double.isNaN(value) ? 0 : 1;
        traits.whole &= Double.isNaN(value) || value == Math.rint(value);
        if (date != null && !Double.isNaN(value) && traits.notCalendar != -1) {
            int days = date.lengthOfMonth();
            int month = date.getMonthValue();
            List<Integer> parts = List.of(month, date.getDayOfMonth(), date.getDayOfYear(), days, place, place + 1);
            parts = Lists.concat(parts, List.of(24 * days, 86_400 * days, 100 * date.getYear() + month));
            parts = Lists.concat(parts, List.of(date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR), (month + 2) / 3));
            // The first is the year: also a water year, or one with a fraction.
            int matches = Math.abs(value - date.getYear()) <= 1 ? 1 : 0;
            for (int part : parts) {
                matches = 2 * matches + (part == value ? 1 : 0);
            }
            traits.notCalendar |= ~matches;
        }
    }
}
