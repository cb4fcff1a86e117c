package org.afluente.internal.schemas.avro;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Avro's primitives, written to a growing array. */
final class BinaryOutput {
    private byte[] bytes;
    private int size;

    /** Overwrites {@code initial} for as long as it has room. */
    BinaryOutput(byte[] initial) {
        bytes = initial;
    }

    void writeByte(int value) {
        reserve(1);
        bytes[size++] = (byte) value;
    }

    void writeLong(long value) {
        long zigzag = (value << 1) ^ (value >> 63);
        while ((zigzag & ~0x7FL) != 0) {
            writeByte((int) zigzag | 0x80);
            zigzag >>>= 7;
        }
        writeByte((int) zigzag);
    }

    void writeBytes(byte[] value) {
        writeLong(value.length);
        writeRaw(value);
    }

    void writeRaw(byte[] value) {
        reserve(value.length);
        System.arraycopy(value, 0, bytes, size, value.length);
        size += value.length;
    }

    void writeDoubles(double[] values) {
        int length = values.length * Double.BYTES;
        reserve(length);
        ByteBuffer.wrap(bytes, size, length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer()
                .put(values);
        size += length;
    }

    byte[] toArray() {
        return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(size + more + 16, 2 * bytes.length));
        }
    }
}
