package org.afluente.internal.tables.table;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.afluente.internal.tables.text.Conventions;
import org.jspecify.annotations.Nullable;

/** The table that a {@link Picker} finds in rows of text. */
public final class RowsTable extends Table {
    /** Sees every row in order, and may remember what it saw. */
    public interface Picker {
        /** The table's cells for the current row, or null where that is not data. */
        @Nullable
        List<String> pick(TextRows row);
    }

    private final TextRows rows;
    private final Supplier<Picker> pickers;
    private final Picker picker;
    private List<String> cells = List.of();
    private @Nullable Conventions conventions;

    /** Reads its own cursor over {@code source}, with a new picker. */
    public RowsTable(TextRows source, List<String> header, Supplier<Picker> pickers) {
        super(source.name(), header);
        this.pickers = pickers;
        picker = pickers.get();
        rows = source.reopen();
    }

    @Override
    public boolean next() {
        while (rows.next()) {
            List<String> picked = picker.pick(rows);
            if (picked != null) {
                cells = picked;
                return true;
            }
        }
        return false;
    }

    @Override
    public String row() {
        return "row " + rows.row();
    }

    @Override
    public String text(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    @Override
    public int day(int column) {
        return textColumn(column).day(text(column));
    }

    @Override
    double rawNumber(int column) {
        return textColumn(column).number(text(column));
    }

    @Override
    public Table reopen() {
        return new RowsTable(rows, header(), pickers);
    }

    @Override
    void closeFile() {
        rows.close();
    }

    /** One program wrote the whole file, so every column is evidence for the others. */
    @Override
    Conventions conventions(int column) {
        if (conventions == null) {
            // Programs that align columns with spaces write decimal points and no thousands separators.
            char delimiter = rows.delimiter() == ' ' ? ',' : rows.delimiter();
            conventions = survey(delimiter, IntStream.range(0, header().size()).toArray());
        }
        return conventions;
    }
}
