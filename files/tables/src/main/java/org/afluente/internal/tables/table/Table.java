package org.afluente.internal.tables.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.text.Conventions;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.TextColumn;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/** A cursor over the rows of a CSV or Parquet table. Every accessor throws InputException on a bad cell. */
public abstract class Table implements AutoCloseable {
    /** No column of that name. */
    public static final int ABSENT = -1;

    /** In place of a delimiter, where each column has its own type. */
    static final char TYPED = 0;

    private final String name;
    private final List<String> header;
    private final char delimiter;
    private final @Nullable TextColumn[] textColumns;
    private final BitSet found = new BitSet();
    private @Nullable Conventions ofAllColumns;

    Table(String name, List<String> header, char delimiter) {
        this.name = name;
        this.header = header;
        this.delimiter = delimiter;
        textColumns = new TextColumn[header.size()];
    }

    /** What messages call the file. */
    public final String name() {
        return name;
    }

    public final List<String> header() {
        return header;
    }

    public abstract boolean next();

    /** As a message names the current row, such as "row 12". */
    public abstract String row();

    /** Empty where the cell is null. */
    public abstract String text(int column);

    /** The current row, as text. */
    public final List<String> texts() {
        return IntStream.range(0, header.size()).mapToObj(this::text).toList();
    }

    /** The epoch day. */
    public int day(int column) {
        return textColumn(column).day(text(column));
    }

    /** The seconds since midnight of a date's time of day; 0 where it has none. */
    public int secondOfDay(int column) {
        return DateText.secondOfDay(text(column));
    }

    /** NaN where the value is missing. */
    double rawNumber(int column) {
        return textColumn(column).number(text(column));
    }

    /** Another cursor, before the first row. */
    public abstract Table reopen();

    /** Sentences on what has been read in one of two plausible ways. */
    public List<String> doubts() {
        return List.of();
    }

    @Override
    public abstract void close();

    /** NaN where the value is missing; never infinite. */
    public final double numberOrNaN(int column) {
        double value = rawNumber(column);
        if (Double.isInfinite(value)) {
            throw error(column, "the value is infinite", "Write a finite number.");
        }
        return value;
    }

    public final double number(int column) {
        double value = numberOrNaN(column);
        if (Double.isNaN(value)) {
            throw error(column, "the value is missing", "Fill it in: an empty or null cell is never read as zero.");
        }
        return value;
    }

    public final int integer(int column) {
        double value = number(column);
        if (value != (int) value) {
            throw error(
                    column, TypedText.quote(text(column)) + " is not a 32-bit whole number", "Write a whole number.");
        }
        return (int) value;
    }

    /** The column with the first of these names that the table has, whatever its case and punctuation. */
    public final int find(String... names) {
        List<String> keys = header().stream().map(TypedText::key).toList();
        for (String name : names) {
            int column = keys.indexOf(TypedText.key(name));
            if (column != keys.lastIndexOf(TypedText.key(name))) {
                throw new InputException(name(), "two columns are named " + name, "Remove or rename one of them.");
            }
            if (column >= 0) {
                found.set(column);
                return column;
            }
        }
        return ABSENT;
    }

    /** The names of the columns that neither {@link #find} nor {@link #require} has given. */
    public final List<String> unreadColumns() {
        return IntStream.range(0, header.size())
                .filter(column -> !found.get(column))
                .mapToObj(header::get)
                .toList();
    }

    public final int require(String... names) {
        int column = find(names);
        if (column == ABSENT) {
            throw new InputException(
                    name(),
                    "there is no column " + names[0] + " among " + describeHeader(),
                    TypedText.likely(names[0], header())
                            .map(found -> "Rename " + TypedText.quote(found) + " to " + names[0] + ".")
                            .orElse("Add that column, or correct the header row."));
        }
        return column;
    }

    private String describeHeader() {
        return header().stream().limit(8).map(TypedText::quote).collect(Collectors.joining(", "))
                + (header().size() > 8 ? " and more" : "");
    }

    public final InputException error(int column, String problem, String fix) {
        return new InputException(name() + ", " + row() + ", column " + header().get(column), problem, fix);
    }

    /** The error for a row that contradicts an earlier one. Rows are not kept, so it reads the table again. */
    public final InputException conflict(Predicate<Table> isEarlierRow, String problem) {
        String rows = row();
        try (Table again = reopen()) {
            while (again.next()) {
                if (isEarlierRow.test(again)) {
                    rows = again.row() + " and " + row();
                    break;
                }
            }
        }
        return new InputException(name() + ", " + rows, problem, "Remove or correct one of the two rows.");
    }

    /** The error for a row that has the keys of an earlier row, and other values. */
    public final InputException duplicate(int... keyColumns) {
        String key = Arrays.stream(keyColumns)
                .mapToObj(column -> header().get(column) + " " + integer(column))
                .collect(Collectors.joining(", "));
        return conflict(
                earlier -> Arrays.stream(keyColumns).allMatch(column -> earlier.integer(column) == integer(column)),
                key + " appears twice, with different values");
    }

    /** The parser of one column's text cells. */
    final TextColumn textColumn(int column) {
        TextColumn parser = textColumns[column];
        if (parser == null) {
            parser = new TextColumn(column, () -> conventions(column), (problem, fix) -> error(column, problem, fix));
            textColumns[column] = parser;
        }
        return parser;
    }

    /** What settles an ambiguous cell. One program wrote all of a text file, so every column is evidence for the others. */
    private Conventions conventions(int column) {
        if (delimiter == TYPED) {
            return survey(',', column);
        }
        if (ofAllColumns == null) {
            ofAllColumns = survey(delimiter, IntStream.range(0, header.size()).toArray());
        }
        return ofAllColumns;
    }

    private Conventions survey(char delimiter, int... columns) {
        Conventions conventions = new Conventions(delimiter);
        try (Table again = reopen()) {
            while (again.next()) {
                for (int column : columns) {
                    conventions.observe(column, again.text(column));
                }
            }
        }
        return conventions;
    }
}
