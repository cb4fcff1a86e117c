package org.afluente.internal.tables.output;

import java.io.IOException;
import java.util.function.LongConsumer;

/** The bytes of one table in one format. */
interface TableEncoder {
    /** Rows that are encoded together. The bytes of the file may depend on it. */
    int batchRows();

    byte[] header();

    /**
     * Fills {@code batch.encoded}, on any thread.
     *
     * @return a callback, which the writing thread gives the offset in the file at which those bytes start
     */
    LongConsumer encode(Batch batch);

    byte[] footer() throws IOException;
}
