package org.afluente.internal.tables.output;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Consecutive rows by column, with doubles as their bits, and the bytes that they encode to. */
final class Batch {
    final long[][] cells;
    int rows;
    ByteBuffer encoded = ByteBuffer.allocate(0);

    /** Working space of the encoder. */
    ByteBuffer scratch = ByteBuffer.allocate(0);

    Batch(int columns, int capacity) {
        cells = new long[columns][capacity];
    }

    /** The buffer, emptied, or a new one where it is too small. */
    static ByteBuffer emptied(ByteBuffer buffer, int capacity) {
        return (buffer.capacity() >= capacity ? buffer.clear() : ByteBuffer.allocate(capacity))
                .order(ByteOrder.LITTLE_ENDIAN);
    }
}
