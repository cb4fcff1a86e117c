package org.afluente.internal.tables.table;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.text.Conventions;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.FileProblems;
import org.afluente.internal.tables.text.TextColumn;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/** A cursor over the rows of a CSV or Parquet table. Every accessor throws InputException on a bad cell. */
public abstract class Table implements AutoCloseable {
    /** No column of that name. */
    public static final int ABSENT = -1;

    private final String name;
    private final List<String> header;
    private final @Nullable TextColumn[] textColumns;

    Table(String name, List<String> header) {
        this.name = name;
        this.header = header;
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

    /** The epoch day. */
    public abstract int day(int column);

    /** The seconds since midnight of a date's time of day; 0 where it has none. */
    public int secondOfDay(int column) {
        return DateText.secondOfDay(text(column));
    }

    /** NaN where the value is missing. */
    abstract double rawNumber(int column);

    /** Another cursor, before the first row. */
    public abstract Table reopen();

    /** Sentences on what has been read in one of two plausible ways. */
    public List<String> doubts() {
        return List.of();
    }

    abstract void closeFile() throws IOException;

    @Override
    public final void close() {
        try {
            closeFile();
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        }
    }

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
                return column;
            }
        }
        return ABSENT;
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

    public final String describeHeader() {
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

    /** What settles an ambiguous cell of this column: by default, the column's other cells. */
    Conventions conventions(int column) {
        return survey(',', column);
    }

    final Conventions survey(char delimiter, int... columns) {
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
