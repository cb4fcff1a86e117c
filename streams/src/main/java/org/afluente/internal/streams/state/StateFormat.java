package org.afluente.internal.streams.state;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.afluente.internal.model.FailureException;

/** The version byte that leads every value in the topology's stores and internal topics. */
public final class StateFormat {
    private static final byte VERSION = 1;

    private StateFormat() {}

    public static ByteBuffer allocate(int bytes) {
        return ByteBuffer.allocate(1 + bytes).order(ByteOrder.LITTLE_ENDIAN).put(VERSION);
    }

    /** The bytes of a buffer from {@link #allocate}, which must be full. */
    @SuppressWarnings("ByteBufferBackingArray") // Such a buffer is the whole of its array.
    static byte[] bytes(ByteBuffer filled) {
        if (filled.hasRemaining()) {
            throw new IllegalStateException(filled.remaining() + " bytes were left unwritten");
        }
        return filled.array();
    }

    public static ByteBuffer open(byte[] bytes) {
        return open(ByteBuffer.wrap(bytes));
    }

    /** Stops the topology rather than misread what a later release has written. */
    static ByteBuffer open(ByteBuffer buffer) {
        byte version = buffer.order(ByteOrder.LITTLE_ENDIAN).get();
        if (version != VERSION) {
            throw new FailureException("The topology's state is in format " + version
                    + ", which a later release wrote. Run that release.");
        }
        return buffer;
    }

    public static byte[] take(ByteBuffer buffer, int length) {
        byte[] bytes = new byte[length];
        buffer.get(bytes);
        return bytes;
    }

    static double[] takeDoubles(ByteBuffer buffer, int count) {
        double[] values = new double[count];
        buffer.asDoubleBuffer().get(values);
        buffer.position(buffer.position() + count * Double.BYTES);
        return values;
    }

    static ByteBuffer putDoubles(ByteBuffer buffer, double[] values) {
        buffer.asDoubleBuffer().put(values);
        return buffer.position(buffer.position() + values.length * Double.BYTES);
    }
}
