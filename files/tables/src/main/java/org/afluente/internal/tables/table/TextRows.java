package org.afluente.internal.tables.table;

import java.util.List;

/**
 * A cursor over every row of a text file or a sheet, titles and footers included. A source that stores typed cells
 * writes a date as 2001-01-31 or 2001-01-31 12:00:00, and a number with a decimal point and never with exactly three
 * decimals (1.2340), since 1.234 could be a thousand.
 */
public interface TextRows extends AutoCloseable {
    /** What messages call the source. */
    String name();

    /** Blank rows may be skipped. Throws InputException where the source is damaged or over a size limit. */
    boolean next();

    /** Counted from 1, as a spreadsheet shows it. */
    long row();

    /** The current row's cells, trimmed, without the empty ones at the end. The caller may keep the list. */
    List<String> cells();

    /** The cells of the current row with the empty ones at its end, where the source has such. */
    default int width() {
        return cells().size();
    }

    /** Another cursor, before the first row. */
    TextRows reopen();

    /** What separates the cells of a text file, with a space for any run of blanks. */
    default char delimiter() {
        return ',';
    }

    @Override
    void close();
}
