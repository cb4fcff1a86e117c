package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/**
 * A record's table, with what the file says around it.
 *
 * @param units from a row of units, by column
 * @param headed whether the titles come from the file
 */
public record RecordTable(Table table, List<String> comments, Map<Integer, FlowUnit> units, boolean headed)
        implements AutoCloseable {
    private static final int ROWS_SHOWN = 3;
    private static final int CELLS_SHOWN = 16;
    private static final int LONGEST_CELL = 40;

    /** For a table that has nothing around it, such as Parquet's. */
    public static RecordTable of(Table table) {
        return new RecordTable(table, List.of(), Map.of(), true);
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

    /** The column that the user means by a title or a position, or -1. */
    public int find(String wanted) {
        List<String> header = header();
        int exact = header.indexOf(TypedText.clean(wanted));
        String key = TypedText.key(wanted);
        if (exact >= 0 || key.isEmpty()) {
            return exact;
        }
        List<Integer> alike = columns(column -> TypedText.key(header.get(column))
                        .equals(key)
                || TypedText.key(ColumnTitle.withoutUnit(header.get(column))).equals(key));
        int position = key.matches("(column)?\\d{1,5}") ? Integer.parseInt(key.replace("column", "")) : 0;
        return !alike.isEmpty() ? alike.get(0) : position <= header.size() ? position - 1 : -1;
    }

    /** What a flag may call the column. */
    public String address(int column) {
        String title = header().get(column);
        return title.matches("[^,=@-][^,=]*") && find(title) == column ? title : position(column);
    }

    /** The flag that chooses these columns. */
    public String flag(List<Integer> columns) {
        return RecordHints.flag("--columns", columns.stream().map(this::address).collect(Collectors.joining(",")));
    }

    public String quoted(List<Integer> columns) {
        return Text.list(columns.stream()
                .map(column ->
                        header().get(column).isEmpty() ? position(column) : TypedText.quote(header().get(column)))
                .toList());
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
