package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.RowsTable;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/**
 * A record's table, with what the file says around it.
 *
 * @param units from a row of units, by column
 * @param remarks for the user, on what was passed over
 * @param headed whether the titles come from the file
 */
public record RecordTable(
        Table table, List<String> comments, Map<Integer, FlowUnit> units, List<String> remarks, boolean headed)
        implements AutoCloseable {
    private static final int ROWS_SHOWN = 3;
    private static final int CELLS_SHOWN = 16;
    private static final int LONGEST_CELL = 40;

    /** For a table that has nothing around it, such as Parquet's. */
    public static RecordTable of(Table table) {
        return new RecordTable(table, List.of(), Map.of(), List.of(), true);
    }

    /** Reads the rows once, since a footer may state the unit and titles further down may name the plants. */
    public static RecordTable of(RecordHead head) {
        RecordBody body = new RecordBody(head);
        head.first().source().forEach(body::rewrite);
        List<String> titles = new ArrayList<>(head.titles());
        List<String> comments = new ArrayList<>(head.comments());
        List<String> remarks = new ArrayList<>();
        comments.addAll(body.comments());
        if (!head.headed()) {
            remarks.add("The file has no header. Its columns are read as: " + Text.list(titles) + ".");
        }
        for (Line line : head.details()) {
            remarks.add("Not read as data, since it has no date: row " + line.row() + ", "
                    + TypedText.quote(line.text()) + ".");
        }
        if (body.hasBlocks()) {
            titles.add("plant");
            remarks.add("The title above each block of rows names its plant.");
        }
        if (body.statistics() > 0) {
            remarks.add("Not read as data: " + Text.count(body.statistics(), "row")
                    + " of totals or statistics, under a block or as a footer.");
        }
        if (!body.footer().isEmpty()) {
            Line line = body.footer().get(0);
            remarks.add(
                    "Not read as data: the footer, from row " + line.row() + ", " + TypedText.quote(line.text()) + ".");
            body.footer().forEach(row -> comments.add(row.text()));
        }
        Table table = new RowsTable(head.first().source().rewritten(() -> new RecordBody(head)), titles);
        return new RecordTable(table, comments, head.units(), remarks, head.headed());
    }

    /** The title of a column that has none, counted from 1. */
    public static String position(int column) {
        return "column " + (column + 1);
    }

    public List<String> header() {
        return table.header();
    }

    /** The columns that pass, in order. */
    public List<Integer> columns(IntPredicate test) {
        return IntStream.range(0, header().size()).filter(test).boxed().toList();
    }

    /** The first rows, as text. */
    public List<List<String>> sample(int count) {
        List<List<String>> rows = new ArrayList<>();
        try (Table again = table.reopen()) {
            while (rows.size() < count && again.next()) {
                rows.add(again.texts());
            }
        }
        return rows;
    }

    /** Stops for what only the user can settle, and shows the columns and the first rows. */
    public InputException question(String problem, String fix) {
        List<List<String>> rows = new ArrayList<>(List.of(header()));
        rows.addAll(sample(ROWS_SHOWN));
        return new InputException(table.name(), problem, show("The columns and first rows:", rows) + fix);
    }

    @Override
    public void close() {
        table.close();
    }

    public static String show(String heading, List<List<String>> rows) {
        return rows.stream()
                .map(row -> row.stream()
                                .limit(CELLS_SHOWN)
                                .map(cell ->
                                        cell.length() > LONGEST_CELL ? cell.substring(0, LONGEST_CELL) + "..." : cell)
                                .map(TypedText::clean)
                                .collect(Collectors.joining(" | ", "  ", ""))
                        + (row.size() > CELLS_SHOWN ? " | and " + (row.size() - CELLS_SHOWN) + " more" : ""))
                .collect(Collectors.joining("\n", heading + "\n", "\n"));
    }
}
