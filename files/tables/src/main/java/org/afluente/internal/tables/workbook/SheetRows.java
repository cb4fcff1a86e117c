package org.afluente.internal.tables.workbook;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.tables.table.Tables;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.text.FileProblems;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** Every row of one sheet. Each cursor opens the file for itself, so it outlives the one that it came from. */
final class SheetRows implements TextRows {
    private final Workbook workbook;
    private final Workbook.Sheet sheet;
    private final boolean uncalculated;
    private final ReadableWorkbook file;
    private final CellText text;
    private @Nullable Iterator<Row> rows;
    private @Nullable Row row;
    private List<String> cells = List.of();

    SheetRows(Workbook workbook, Workbook.Sheet sheet, boolean uncalculated) {
        this.workbook = workbook;
        this.sheet = sheet;
        this.uncalculated = uncalculated;
        file = workbook.open();
        text = new CellText(file.isDate1904(), uncalculated);
    }

    @Override
    public String name() {
        return workbook.nameOf(sheet);
    }

    @Override
    public boolean next() {
        try {
            if (rows == null) {
                rows = file.getSheet(sheet.index()).orElseThrow().openStream().iterator();
            }
            while (rows.hasNext()) {
                row = rows.next();
                SizeLimits.require(name(), "columns", row.getCellCount(), Tables.MAX_COLUMNS);
                cells = text.of(row);
                if (!cells.isEmpty()) {
                    return true;
                }
            }
            return false;
        } catch (IOException | RuntimeException | OutOfMemoryError failure) {
            throw Workbook.damaged(name(), failure);
        }
    }

    @Override
    public long row() {
        return row == null ? 0 : row.getRowNum();
    }

    @Override
    public List<String> cells() {
        return cells;
    }

    /** The current row's cells as they are stored. */
    Iterable<Cell> stored() {
        return row == null ? List.of() : row;
    }

    boolean countsFrom1904() {
        return file.isDate1904();
    }

    @Override
    public TextRows reopen() {
        return new SheetRows(workbook, sheet, uncalculated);
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException failure) {
            throw FileProblems.unreadable(name(), failure);
        }
    }
}
