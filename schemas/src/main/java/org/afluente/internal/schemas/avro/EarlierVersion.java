package org.afluente.internal.schemas.avro;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.afluente.avro.RunKey;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/**
 * A record seen through an earlier version of its schema, which ends before the fields that were added since. A record
 * is written in the oldest version that holds it, so a run that uses nothing new needs nothing new in a registry.
 */
public record EarlierVersion(Schema schema, SpecificRecord value) implements SpecificRecord {
    private static final Map<String, List<Schema>> BY_NAME = new ConcurrentHashMap<>();

    /** The versions that came before this schema's present one, oldest first: v1/NAME.avsc, v2/NAME.avsc and so on. */
    public static List<Schema> of(Schema schema) {
        return BY_NAME.computeIfAbsent(
                schema.getName(),
                name -> Stream.iterate(1, version -> version + 1)
                        .map(version -> load("v" + version + "/" + name))
                        .takeWhile(Optional::isPresent)
                        .map(Optional::get)
                        .toList());
    }

    /** The record to write for {@code datum}: itself, unless one of these versions has all its fields that are set. */
    public static SpecificRecord whereItFits(List<Schema> versions, SpecificRecord datum) {
        for (int version = 0; version < versions.size(); version++) {
            if (endsBefore(versions.get(version).getFields().size(), datum)) {
                return new EarlierVersion(versions.get(version), datum);
            }
        }
        return datum;
    }

    private static boolean endsBefore(int field, SpecificRecord datum) {
        for (int later = field; later < datum.getSchema().getFields().size(); later++) {
            Object value = datum.get(later);
            if (value != null && !(value instanceof List<?> items && items.isEmpty())) {
                return false;
            }
        }
        return true;
    }

    /** The schema that the file {@code name}.avsc of this release holds, without the generator's Java hints. */
    public static Optional<Schema> load(String name) {
        try (InputStream file = RunKey.class.getResourceAsStream(name + ".avsc")) {
            return file == null ? Optional.empty() : Optional.of(new Schema.Parser().parse(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads {@code earlier} into the class of {@code present}, whose added fields are null or empty. */
    static FieldReader reader(Schema earlier, Schema present) {
        FieldReader fields = FieldReader.of(earlier);
        int[] lists = present.getFields().stream()
                .skip(earlier.getFields().size())
                .filter(field -> !field.schema().isNullable())
                .mapToInt(Schema.Field::pos)
                .toArray();
        return in -> {
            SpecificRecord read = (SpecificRecord) Objects.requireNonNull(fields.read(in));
            for (int field : lists) {
                read.put(field, List.of());
            }
            return read;
        };
    }

    @Override
    public Schema getSchema() {
        return schema;
    }

    @Override
    public Object get(int field) {
        return value.get(field);
    }

    @Override
    public void put(int field, Object fieldValue) {
        value.put(field, fieldValue);
    }
}
