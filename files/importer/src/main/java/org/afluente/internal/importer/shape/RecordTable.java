package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/**
 * A record's table, with what the file says around it.
 *
 * @param titles what the header says of each column, with any row of units
 * @param headed whether the titles come from the file
 */
public record RecordTable(
        Table table, RowSample sample, List<String> comments, List<ColumnTitle> titles, boolean headed) {
    public static final String NAME_THE_DATES =
            "Name that column \"date\", or give \"year\" with \"month\", \"week\" or twelve month columns.";
    private static final int CELLS_SHOWN = 16;
    private static final int LONGEST_CELL = 40;

    /** For a table that has nothing around it, such as Parquet's. */
    public static RecordTable of(Table table) {
        RowSample sample = new RowSample();
        try (Table row = table.reopen()) {
            while (row.next()) {
                sample.offer(row.header().size(), row::text);
            }
        }
        return new RecordTable(table, sample, List.of(), Lists.map(table.header(), ColumnTitle::of), true);
    }

    /** The title of a column that has none, counted from 1. */
    public static String position(int column) {
        return "column " + (column + 1);
    }

    public List<String> header() {
        return table.header();
    }

    public String title(int column) {
        return header().get(column);
    }

    /** The columns that pass, in order. */
    public List<Integer> columns(Predicate<Integer> test) {
        return Lists.only(Lists.range(header().size()), test);
    }

    /** The column that the user means by a title or a position, or -1. */
    public int find(String wanted) {
        int exact = header().indexOf(TypedText.clean(wanted));
        String key = TypedText.key(wanted);
        if (exact >= 0 || key.isEmpty()) {
            return exact;
        }
        Predicate<String> same = title -> TypedText.key(title).equals(key);
        List<Integer> alike = columns(at -> same.test(title(at)) || same.test(ColumnTitle.withoutUnit(title(at))));
        int position = key.matches("(column)?\\d{1,5}") ? Integer.parseInt(key.replace("column", "")) : 0;
        return !alike.isEmpty() ? alike.get(0) : position <= header().size() ? position - 1 : -1;
    }

    /** The flag that chooses these columns. */
    public String flag(List<Integer> columns) {
        return RecordHints.flag("--columns", String.join(",", Lists.map(columns, this::address)));
    }

    /** The flag that chooses rows by a column, with a condition such as "=1". */
    public String where(int column, String condition) {
        return RecordHints.flag("--where", address(column) + condition);
    }

    public String quoted(List<Integer> columns) {
        return Text.list(Lists.map(columns, at -> title(at).isEmpty() ? position(at) : TypedText.quote(title(at))));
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
        String shown = show("The columns and first rows:", Lists.concat(List.of(header()), sample(3)));
        return new InputException(table.name(), problem, shown + fix);
    }

    public static String show(String heading, List<List<String>> rows) {
        StringBuilder shown = new StringBuilder(heading + "\n");
        for (List<String> row : rows) {
            String rest = row.size() > CELLS_SHOWN ? " | and " + (row.size() - CELLS_SHOWN) + " more" : "";
            List<String> cells = Lists.map(Lists.first(row, CELLS_SHOWN), it -> TypedText.clean(it, LONGEST_CELL));
            shown.append("  " + String.join(" | ", cells) + rest + "\n");
        }
        return shown.toString();
    }

    private String address(int column) {
        String title = title(column);
        return title.matches("[^,=@-][^,=]*") && find(title) == column ? title : position(column);
    }
}
