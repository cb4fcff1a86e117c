package org.afluente.internal.schemas.avro;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.PhysicalValues;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;

/**
 * Writes a flat record: one of numbers, strings and arrays of them. The bytes are the same as Avro's.
 *
 * <p>Unlike Avro's writer, it takes doubles unboxed and can reuse an array, so publishing makes little garbage.
 */
public final class FlatWriter {
    private static final VarHandle DOUBLES =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);
    private static final Set<Schema.Type> SCALARS =
            Set.of(Schema.Type.INT, Schema.Type.LONG, Schema.Type.DOUBLE, Schema.Type.STRING);

    private byte[] bytes;
    private int size;

    /**
     * Writes a chain's forward topic, in the first version of its schema, from a vector's own fields, with no generated class between. Safe for several threads.
     * Each method overwrites {@code spare}, and returns it if the record fills it exactly.
     */
    public static final class Forward {
        private static final PhysicalValues NO_VALUES = new PhysicalValues(Doubles.NONE, Doubles.NONE, Doubles.NONE);

        private final byte[] trainingStart;
        private final byte[] simulationStart;
        private final byte[] valuePrefix;

        // Sizes a new array, as a run's values mostly have one size. A stale size costs only a copy.
        private int lastValueSize;

        /** The prefixes frame each key and each value. */
        public Forward(String run, byte[] keyPrefix, byte[] valuePrefix) {
            trainingStart = keyStart(keyPrefix, run, Phase.TRAINING);
            simulationStart = keyStart(keyPrefix, run, Phase.SIMULATION);
            this.valuePrefix = valuePrefix;
        }

        private static byte[] keyStart(byte[] prefix, String run, Phase phase) {
            return new FlatWriter(new byte[0], prefix)
                    .text(run)
                    .text(phase.label())
                    .finish();
        }

        public byte[] key(ForwardVector vector, byte[] spare) {
            FlatWriter out = new FlatWriter(spare, vector.phase == Phase.TRAINING ? trainingStart : simulationStart);
            return out.whole(vector.iteration)
                    .whole(vector.scenario)
                    .whole(vector.stage)
                    .finish();
        }

        public byte[] value(ForwardVector vector, byte[] spare) {
            PhysicalValues values = vector.values == null ? NO_VALUES : vector.values;
            FlatWriter out = new FlatWriter(spare.length == 0 ? new byte[lastValueSize] : spare, valuePrefix);
            out.whole(vector.opening);
            out.whole(vector.inflowScenario).whole(vector.loadScenario).whole(vector.ncsScenario);
            out.doubles(vector.noise)
                    .doubles(values.inflowsM3s())
                    .doubles(values.loadsMw())
                    .doubles(values.ncsMw());
            if (out.size != lastValueSize) {
                lastValueSize = out.size;
            }
            return out.finish();
        }
    }

    private FlatWriter(byte[] spare, byte[] prefix) {
        bytes = spare;
        raw(prefix);
    }

    static boolean isFlat(Schema record) {
        return record.getFields().stream()
                .map(Schema.Field::schema)
                .map(field -> field.getType() == Schema.Type.ARRAY ? field.getElementType() : field)
                .allMatch(item -> SCALARS.contains(item.getType()));
    }

    /** Writes into {@code spare}, and returns it if the record fills it exactly. */
    static byte[] write(byte[] spare, byte[] prefix, IndexedRecord datum) {
        FlatWriter out = new FlatWriter(spare, prefix);
        for (Schema.Field field : datum.getSchema().getFields()) {
            out.write(field.schema(), Objects.requireNonNull(datum.get(field.pos()), "a required field is not set"));
        }
        return out.finish();
    }

    private void write(Schema schema, Object value) {
        switch (schema.getType()) {
            case INT -> whole((Integer) value);
            case LONG -> whole((Long) value);
            case DOUBLE -> rawDoubles(new double[] {(Double) value});
            case ARRAY -> array(schema.getElementType(), (List<?>) value);
            default -> text((String) value);
        }
    }

    @SuppressWarnings("unchecked") // The schema gives the type of the items.
    private void array(Schema item, List<?> items) {
        if (item.getType() == Schema.Type.DOUBLE) {
            doubles(Doubles.array((List<Double>) items));
            return;
        }
        if (!items.isEmpty()) {
            whole(items.size());
            items.forEach(each -> write(item, each));
        }
        whole(0);
    }

    /** An array is one block after its count, unless it is empty, and then a count of zero. */
    private FlatWriter doubles(double[] values) {
        if (values.length > 0) {
            whole(values.length).rawDoubles(values);
        }
        return whole(0);
    }

    private FlatWriter text(String value) {
        byte[] utf8 = value.getBytes(StandardCharsets.UTF_8);
        whole(utf8.length).raw(utf8);
        return this;
    }

    private FlatWriter whole(long value) {
        long zigzag = (value << 1) ^ (value >> 63);
        for (; (zigzag & ~0x7FL) != 0; zigzag >>>= 7) {
            int at = take(1);
            bytes[at] = (byte) (zigzag | 0x80);
        }
        int at = take(1);
        bytes[at] = (byte) zigzag;
        return this;
    }

    private void raw(byte[] value) {
        int at = take(value.length);
        System.arraycopy(value, 0, bytes, at, value.length);
    }

    private void rawDoubles(double[] values) {
        int at = take(values.length * Double.BYTES);
        for (int index = 0; index < values.length; index++) {
            DOUBLES.set(bytes, at + index * Double.BYTES, values[index]);
        }
    }

    /** Moves past {@code length} bytes and returns where they start. It may replace the array. */
    private int take(int length) {
        if (size + length > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(size + length + 16, 2 * bytes.length));
        }
        size += length;
        return size - length;
    }

    private byte[] finish() {
        return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
    }
}
