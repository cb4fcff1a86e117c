package org.afluente.internal.schemas.avro;

import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.ForwardValue;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservationValue;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads one type of our own schemas.
 *
 * <p>Unlike Avro's reader, it refuses false lengths and leaves doubles unboxed.
 */
interface FieldReader {
    @Nullable
    Object read(BinaryInput in);

    static FieldReader of(Schema schema) {
        Schema.Type type = schema.getType();
        return switch (type) {
            case RECORD -> ofRecord(schema);
            case ARRAY ->
                schema.getElementType().getType() == Schema.Type.DOUBLE
                        ? FieldReader::readDoubles
                        : ofItems(of(schema.getElementType()));
            case UNION -> ofOptional(schema.getTypes());
            case INT, LONG, DOUBLE, BOOLEAN, STRING, BYTES -> in -> readScalar(type, in);
            default -> throw new IllegalArgumentException("no reader for " + schema);
        };
    }

    private static Object readScalar(Schema.Type type, BinaryInput in) {
        return switch (type) {
            case INT -> Integer.valueOf(in.readInt());
            case LONG -> Long.valueOf(in.readLong());
            case DOUBLE -> Double.valueOf(in.readDouble());
            case BOOLEAN -> Boolean.valueOf(in.readByte() != 0);
            case STRING -> in.readString();
            default -> in.readBytes();
        };
    }

    private static List<Double> readDoubles(BinaryInput in) {
        double[] values = Doubles.NONE;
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

    private static FieldReader ofOptional(List<Schema> branches) {
        if (branches.size() != 2 || branches.get(0).getType() != Schema.Type.NULL) {
            throw new IllegalArgumentException("only unions of null and one type are supported: " + branches);
        }
        FieldReader present = of(branches.get(1));
        return in -> in.readBranch(2) == 0 ? null : present.read(in);
    }

    private static FieldReader ofItems(FieldReader item) {
        return in -> {
            List<Object> items = new ArrayList<>();
            for (int count = in.readBlockCount(1); count > 0; count = in.readBlockCount(1)) {
                for (int index = 0; index < count; index++) {
                    items.add(item.read(in));
                }
            }
            return items;
        };
    }

    /** The records that come by the million are read without reflection or boxing. */
    private static FieldReader ofRecord(Schema schema) {
        return switch (schema.getName()) {
            case "ForwardKey" ->
                in -> new ForwardKey(in.readString(), in.readString(), in.readInt(), in.readInt(), in.readInt());
            case "ForwardValue" ->
                schema.getField("node") != null
                        ? ofAnyRecord(schema)
                        : in -> new ForwardValue(
                                in.readInt(),
                                in.readInt(),
                                in.readInt(),
                                in.readInt(),
                                readDoubles(in),
                                readDoubles(in),
                                readDoubles(in),
                                readDoubles(in));
            case "ObservationKey" ->
                in -> new ObservationKey(in.readString(), in.readString(), in.readString(), in.readInt(), in.readInt());
            case "ObservationValue" -> in -> new ObservationValue(in.readInt(), readDoubles(in));
            default -> ofAnyRecord(schema);
        };
    }

    private static FieldReader ofAnyRecord(Schema schema) {
        FieldReader[] fields =
                schema.getFields().stream().map(field -> of(field.schema())).toArray(FieldReader[]::new);
        Constructor<?> constructor;
        try {
            constructor = Class.forName(schema.getFullName()).getConstructor();
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException("no class was generated for " + schema.getFullName(), e);
        }
        return in -> {
            try {
                IndexedRecord datum = (IndexedRecord) constructor.newInstance();
                for (int field = 0; field < fields.length; field++) {
                    datum.put(field, fields[field].read(in));
                }
                return datum;
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        };
    }
}
