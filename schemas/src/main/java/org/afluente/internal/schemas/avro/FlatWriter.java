package org.afluente.internal.schemas.avro;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;

/**
 * Writes a flat record: one of numbers, strings and arrays of them. The bytes are the same as Avro's.
 *
 * <p>Kept over Avro's writer: it is 8 times as fast on a forward record of 160 slots, and as fast on its key.
 */
final class FlatWriter {
    private static final Set<Schema.Type> SCALARS =
            Set.of(Schema.Type.INT, Schema.Type.LONG, Schema.Type.DOUBLE, Schema.Type.STRING);

    private byte[] bytes;
    private int size;

    private FlatWriter(byte[] spare) {
        bytes = spare;
    }

    static boolean isFlat(Schema record) {
        return record.getFields().stream()
                .map(Schema.Field::schema)
                .map(field -> field.getType() == Schema.Type.ARRAY ? field.getElementType() : field)
                .allMatch(item -> SCALARS.contains(item.getType()));
    }

    /** Writes into {@code spare}, and returns it if the record fills it exactly. */
    static byte[] write(byte[] spare, byte[] prefix, IndexedRecord datum) {
        FlatWriter out = new FlatWriter(spare);
        out.writeRaw(prefix);
        for (Schema.Field field : datum.getSchema().getFields()) {
            out.write(field.schema(), Objects.requireNonNull(datum.get(field.pos()), "a required field is not set"));
        }
        return out.size == out.bytes.length ? out.bytes : Arrays.copyOf(out.bytes, out.size);
    }

    private void write(Schema schema, Object value) {
        switch (schema.getType()) {
            case INT -> writeLong((Integer) value);
            case LONG -> writeLong((Long) value);
            case DOUBLE -> writeDoubles(new double[] {(Double) value});
            case ARRAY -> writeArray(schema.getElementType(), (List<?>) value);
            default -> {
                byte[] utf8 = ((String) value).getBytes(StandardCharsets.UTF_8);
                writeLong(utf8.length);
                writeRaw(utf8);
            }
        }
    }

    @SuppressWarnings("unchecked") // The schema gives the type of the items.
    private void writeArray(Schema item, List<?> items) {
        if (!items.isEmpty()) {
            writeLong(items.size());
            if (item.getType() == Schema.Type.DOUBLE) {
                writeDoubles(Doubles.array((List<Double>) items));
            } else {
                items.forEach(each -> write(item, each));
            }
        }
        writeByte(0);
    }

    private void writeByte(int value) {
        reserve(1);
        bytes[size++] = (byte) value;
    }

    private void writeLong(long value) {
        long zigzag = (value << 1) ^ (value >> 63);
        while ((zigzag & ~0x7FL) != 0) {
            writeByte((int) zigzag | 0x80);
            zigzag >>>= 7;
        }
        writeByte((int) zigzag);
    }

    private void writeRaw(byte[] value) {
        reserve(value.length);
        System.arraycopy(value, 0, bytes, size, value.length);
        size += value.length;
    }

    private void writeDoubles(double[] values) {
        int length = values.length * Double.BYTES;
        reserve(length);
        ByteBuffer.wrap(bytes, size, length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer()
                .put(values);
        size += length;
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(size + more + 16, 2 * bytes.length));
        }
    }
}
