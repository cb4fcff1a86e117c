package org.afluente.internal.streams.state;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/**
 * A well-formed observation on its way through the topology: a view of bytes that hold its values and the original
 * record, which a later rejection must return. Where the original has the values in one piece, they are not repeated.
 */
public final class Observation {
    public static final Serde<Observation> SERDE = Serdes.serdeFrom(
            (topic, observation) -> observation.encoded(), (topic, bytes) -> new Observation(ByteBuffer.wrap(bytes)));

    // Where each field starts. The original key and value follow the header.
    private static final int ENTITY = 1;
    private static final int FIRST_STAGE = 5;
    private static final int COUNT = 9;
    private static final int VALUES_AT = 13;
    private static final int PARTITION = 17;
    private static final int OFFSET = 21;
    private static final int KEY_LENGTH = 29;
    private static final int VALUE_LENGTH = 33;
    private static final int KEY = 37;

    private final ByteBuffer bytes;
    private final int firstStage;
    private final int endStage;
    private final int valuesAt;

    Observation(ByteBuffer encoded) {
        bytes = StateFormat.open(encoded).rewind();
        firstStage = bytes.getInt(FIRST_STAGE);
        endStage = firstStage + bytes.getInt(COUNT);
        valuesAt = bytes.getInt(VALUES_AT);
    }

    public static Observation of(int entityId, int firstStage, double[] values, OriginalRecord origin) {
        byte[] key = Objects.requireNonNull(origin.key());
        byte[] value = Objects.requireNonNull(origin.value());
        int valueBytes = values.length * Double.BYTES;
        // Avro usually has the values last, followed only by the zero byte that ends an array.
        int inValue = value.length - 1 - valueBytes;
        boolean shared = inValue >= 0 && holds(value, inValue, values);
        ByteBuffer buffer = StateFormat.allocate(KEY - 1 + key.length + value.length + (shared ? 0 : valueBytes))
                .putInt(entityId)
                .putInt(firstStage)
                .putInt(values.length)
                .putInt(KEY + key.length + (shared ? inValue : value.length))
                .putInt(origin.partition())
                .putLong(origin.offset())
                .putInt(key.length)
                .putInt(value.length)
                .put(key)
                .put(value);
        return new Observation((shared ? buffer : StateFormat.putDoubles(buffer, values)).rewind());
    }

    private static boolean holds(byte[] bytes, int from, double[] values) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < values.length; i++) {
            if (buffer.getLong(from + i * Double.BYTES) != Double.doubleToRawLongBits(values[i])) {
                return false;
            }
        }
        return true;
    }

    public int entityId() {
        return bytes.getInt(ENTITY);
    }

    public int firstStage() {
        return firstStage;
    }

    /** The position after its last stage. */
    public int endStage() {
        return endStage;
    }

    public double value(int stage) {
        return bytes.getDouble(valuesAt + (stage - firstStage) * Double.BYTES);
    }

    public int size() {
        return bytes.limit();
    }

    /** Its own array where it has one, since nothing changes the bytes. */
    @SuppressWarnings("ByteBufferBackingArray") // The lengths show that the buffer is the whole array.
    private byte[] encoded() {
        return bytes.array().length == size() ? bytes.array() : StateFormat.take(bytes.duplicate(), size());
    }

    void writeTo(ByteBuffer out) {
        out.put(bytes.duplicate());
    }

    public OriginalRecord origin(String run) {
        ByteBuffer rest = bytes.duplicate().position(KEY);
        byte[] key = StateFormat.take(rest, bytes.getInt(KEY_LENGTH));
        byte[] value = StateFormat.take(rest, bytes.getInt(VALUE_LENGTH));
        return new OriginalRecord(run, bytes.getInt(PARTITION), bytes.getLong(OFFSET), key, value);
    }
}
