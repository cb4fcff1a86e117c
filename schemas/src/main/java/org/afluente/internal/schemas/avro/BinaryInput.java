package org.afluente.internal.schemas.avro;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Reads Avro's primitives. Every length is checked against the bytes that are left, since they may be corrupt. */
final class BinaryInput {
    private final byte[] bytes;
    private final int end;
    private int position;

    BinaryInput(byte[] bytes, int offset, int end) {
        this.end = end;
        this.bytes = bytes;
        position = offset;
    }

    byte readByte() {
        return bytes[take(1)];
    }

    long readLong() {
        long zigzag = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            byte next = readByte();
            zigzag |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return (zigzag >>> 1) ^ -(zigzag & 1);
            }
        }
        throw new BadRecordException("it holds a malformed integer");
    }

    int readInt() {
        long value = readLong();
        if (value != (int) value) {
            throw new BadRecordException("it holds an int beyond 32 bits");
        }
        return (int) value;
    }

    int readBranch(int branches) {
        int branch = readInt();
        if (branch < 0 || branch >= branches) {
            throw new BadRecordException("it takes branch " + branch + " of a union of " + branches);
        }
        return branch;
    }

    double readDouble() {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getDouble(take(Double.BYTES));
    }

    void readDoubles(double[] into, int from, int count) {
        int length = count * Double.BYTES;
        ByteBuffer.wrap(bytes, take(length), length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer()
                .get(into, from, count);
    }

    String readString() {
        int length = readInt();
        return new String(bytes, take(length), length, StandardCharsets.UTF_8);
    }

    ByteBuffer readBytes() {
        int length = readInt();
        int from = take(length);
        return ByteBuffer.wrap(Arrays.copyOfRange(bytes, from, from + length));
    }

    /** The number of items in the next block of an array, 0 at its end. Each takes {@code itemBytes} or more. */
    int readBlockCount(int itemBytes) {
        long count = readLong();
        if (count < 0) {
            readLong(); // The block's size in bytes, which only helps to skip it.
            count = -count;
        }
        if (count < 0 || count > remaining() / itemBytes) {
            throw new BadRecordException(
                    "it claims " + Long.toUnsignedString(count) + " items in " + remaining() + " bytes");
        }
        return (int) count;
    }

    /** Moves past {@code length} bytes and returns where they start. */
    int take(int length) {
        if (length < 0 || length > remaining()) {
            throw new BadRecordException("it is cut short");
        }
        position += length;
        return position - length;
    }

    int remaining() {
        return end - position;
    }

    void requireEnd() {
        if (remaining() > 0) {
            throw new BadRecordException("it has " + remaining() + " bytes after its end");
        }
    }
}
