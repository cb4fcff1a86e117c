package org.afluente.internal.schemas.avro;

import java.lang.reflect.Constructor;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads one type of our own schemas. Avro's writer and reader box every double and consult a grammar for
 * each, which would cost more than Kafka does; the bytes here are the same as theirs.
 */
interface FieldCodec {
    void write(@Nullable Object value, BinaryOutput out);

    @Nullable
    Object read(BinaryInput in);

    static FieldCodec of(Schema schema) {
        return switch (schema.getType()) {
            case RECORD -> Fields.of(schema);
            case ARRAY ->
                schema.getElementType().getType() == Schema.Type.DOUBLE
                        ? new Vector()
                        : new Items(of(schema.getElementType()));
            case UNION -> {
                if (schema.getTypes().size() != 2 || schema.getTypes().get(0).getType() != Schema.Type.NULL) {
                    throw new IllegalArgumentException("only unions of null and one type are laid out: " + schema);
                }
                yield new OrNull(of(schema.getTypes().get(1)));
            }
            case INT, LONG, DOUBLE, BOOLEAN, STRING, BYTES -> new Scalar(schema.getType());
            default -> throw new IllegalArgumentException("no layout for " + schema);
        };
    }

    record Scalar(Schema.Type type) implements FieldCodec {
        @Override
        public void write(@Nullable Object value, BinaryOutput out) {
            Objects.requireNonNull(value, "a required field is not set");
            switch (type) {
                case INT -> out.writeLong((Integer) value);
                case LONG -> out.writeLong((Long) value);
                case DOUBLE -> out.writeDoubles(new double[] {(Double) value});
                case BOOLEAN -> out.writeByte((Boolean) value ? 1 : 0);
                case STRING -> out.writeBytes(((String) value).getBytes(StandardCharsets.UTF_8));
                default -> out.writeBytes(org.apache.kafka.common.utils.Utils.toArray((ByteBuffer) value));
            }
        }

        @Override
        public Object read(BinaryInput in) {
            return switch (type) {
                case INT -> Integer.valueOf(in.readInt());
                case LONG -> Long.valueOf(in.readLong());
                case DOUBLE -> Double.valueOf(in.readDouble());
                case BOOLEAN -> Boolean.valueOf(in.readByte() != 0);
                case STRING -> in.readString();
                default -> in.readBytes();
            };
        }
    }

    record OrNull(FieldCodec present) implements FieldCodec {
        @Override
        public void write(@Nullable Object value, BinaryOutput out) {
            out.writeLong(value == null ? 0 : 1);
            if (value != null) {
                present.write(value, out);
            }
        }

        @Override
        public @Nullable Object read(BinaryInput in) {
            return in.readBranch(2) == 0 ? null : present.read(in);
        }
    }

    record Vector() implements FieldCodec {
        private static final double[] NONE = {};

        @Override
        @SuppressWarnings("unchecked") // The schema says so.
        public void write(@Nullable Object value, BinaryOutput out) {
            double[] values =
                    Doubles.array((List<Double>) Objects.requireNonNull(value, "a required field is not set"));
            if (values.length > 0) {
                out.writeLong(values.length);
                out.writeDoubles(values);
            }
            out.writeByte(0);
        }

        @Override
        public Object read(BinaryInput in) {
            double[] values = NONE;
            int size = 0;
            for (int count = in.readBlockCount(Double.BYTES); count > 0; count = in.readBlockCount(Double.BYTES)) {
                if (size + count > values.length) {
                    values = Arrays.copyOf(values, Math.max(size + count, 2 * size));
                }
                in.readDoubles(values, size, count);
                size += count;
            }
            return Doubles.of(size == values.length ? values : Arrays.copyOf(values, size));
        }
    }

    record Items(FieldCodec item) implements FieldCodec {
        @Override
        public void write(@Nullable Object value, BinaryOutput out) {
            List<?> items = (List<?>) Objects.requireNonNull(value, "a required field is not set");
            if (!items.isEmpty()) {
                out.writeLong(items.size());
                items.forEach(each -> item.write(each, out));
            }
            out.writeByte(0);
        }

        @Override
        public Object read(BinaryInput in) {
            List<Object> items = new ArrayList<>();
            for (int count = in.readBlockCount(1); count > 0; count = in.readBlockCount(1)) {
                for (int index = 0; index < count; index++) {
                    items.add(item.read(in));
                }
            }
            return items;
        }
    }

    record Fields(Constructor<?> constructor, FieldCodec[] fields) implements FieldCodec {
        static Fields of(Schema schema) {
            try {
                return new Fields(
                        Class.forName(schema.getFullName()).getConstructor(),
                        schema.getFields().stream()
                                .map(field -> FieldCodec.of(field.schema()))
                                .toArray(FieldCodec[]::new));
            } catch (ReflectiveOperationException e) {
                throw new IllegalArgumentException("no class was generated for " + schema.getFullName(), e);
            }
        }

        @Override
        public void write(@Nullable Object value, BinaryOutput out) {
            IndexedRecord datum = (IndexedRecord) Objects.requireNonNull(value, "a required field is not set");
            for (int field = 0; field < fields.length; field++) {
                fields[field].write(datum.get(field), out);
            }
        }

        @Override
        public Object read(BinaryInput in) {
            IndexedRecord datum;
            try {
                datum = (IndexedRecord) constructor.newInstance();
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
            for (int field = 0; field < fields.length; field++) {
                datum.put(field, fields[field].read(in));
            }
            return datum;
        }
    }
}
