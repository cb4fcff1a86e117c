package org.afluente.internal.tables.workbook;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.Tables;
import org.afluente.internal.tables.text.FileProblems;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a sheet. */
final class SheetRows implements AutoCloseable {
    final String name;
    private final int index;
    private final ReadableWorkbook file;
    private final CellText text;
    private @Nullable Iterator<Row> rows;
    private @Nullable Row row;

    SheetRows(Workbook workbook, Workbook.Sheet sheet, boolean uncalculated) {
        name = workbook.nameOf(sheet);
        index = sheet.index();
        file = workbook.open();
        text = new CellText(name, DayCount.of(file.isDate1904(), workbook.application()), uncalculated);
    }

    /** Null after the last row that is not blank. */
    @Nullable
    Line next() {
        try {
            if (rows == null) {
                rows = file.getSheet(index).orElseThrow().openStream().iterator();
            }
            while (rows.hasNext()) {
                row = rows.next();
                SizeLimits.require(name, "columns", row.getCellCount(), Tables.MAX_COLUMNS);
                List<String> cells = text.of(row);
                if (!cells.isEmpty()) {
                    return new Line(row.getRowNum(), cells, cells.size(), ',');
                }
            }
            return null;
        } catch (IOException | RuntimeException | OutOfMemoryError failure) {
            throw Workbook.damaged(name, failure);
        }
    }

    /** The current row's cells as they are stored. */
    List<Cell> stored() {
        return Objects.requireNonNull(row).stream().filter(Objects::nonNull).toList();
    }

    boolean countsFrom1904() {
        return file.isDate1904();
    }

    @Override
    public void close() {
        FileProblems.close(name, file);
    }
}
