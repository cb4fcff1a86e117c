package org.afluente.internal.schemas.avro;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.afluente.avro.ModelValue;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/**
 * A model record seen through the first version of its schema, which ends before the fields of multiplicative noise.
 * Equations with normal noise are still written in it, so their runs need nothing new in a registry.
 */
public record FirstModelValue(ModelValue value) implements SpecificRecord {
    public static final Schema SCHEMA = load();

    /** The record to write for {@code datum}: itself, unless it is a model that the first version can hold. */
    public static SpecificRecord whereItFits(SpecificRecord datum) {
        return datum instanceof ModelValue model
                        && (model.getTau() == null || model.getTau().isEmpty())
                ? new FirstModelValue(model)
                : datum;
    }

    /** Reads the first version as fast as the current one. */
    static FieldReader reader() {
        FieldReader fields = FieldReader.of(SCHEMA);
        return in -> {
            Object read = fields.read(in);
            if (read instanceof ModelValue model) {
                model.setFloor(List.of());
                model.setTau(List.of());
                model.setMean(List.of());
            }
            return read;
        };
    }

    @Override
    public Schema getSchema() {
        return SCHEMA;
    }

    @Override
    public Object get(int field) {
        return value.get(field);
    }

    @Override
    public void put(int field, Object fieldValue) {
        value.put(field, fieldValue);
    }

    private static Schema load() {
        try (InputStream file = ModelValue.class.getResourceAsStream("v1/ModelValue.avsc")) {
            return new Schema.Parser().parse(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
