package org.afluente.internal.tables.output;

import java.io.IOException;

/** Takes a table's rows, cell by cell from the left. */
public interface TableWriter extends AutoCloseable {
    TableWriter put(long value);

    TableWriter putLabel(Enum<?> constant);

    /** One of the column's labels. */
    TableWriter putText(String label);

    TableWriter putReal(double value);

    void endRow();

    /** Completes the table, and returns its number of rows. */
    long finish() throws IOException;

    @Override
    void close() throws IOException;
}
