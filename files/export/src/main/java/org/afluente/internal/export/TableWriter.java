package org.afluente.internal.export;

import java.io.IOException;

/** Takes a table's rows, cell by cell from the left. */
interface TableWriter extends AutoCloseable {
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
