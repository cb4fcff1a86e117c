package org.afluente.internal.schemas.avro;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.afluente.avro.RunKey;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;

/** Avro's binary encoding of one generated class, without any framing. */
public final class AvroBinary<T extends SpecificRecord> {
    /** Decodes exactly the given bytes, or throws {@link BadRecordException}. */
    public interface Reader<T> {
        T read(byte[] bytes, int offset, int end);

        default T read(byte[] bytes, int offset) {
            return read(bytes, offset, bytes.length);
        }
    }

    private static final Map<Class<?>, AvroBinary<?>> BY_TYPE = new ConcurrentHashMap<>();

    static {
        // Avro instantiates only classes that it is told to trust.
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(),
                type -> type.getPackageName().equals(RunKey.class.getPackageName())));
    }

    private final Class<T> type;
    private final Schema schema;
    private final FieldCodec layout;

    // A guess, so a stale one does no harm. The records of a hot topic mostly have one size, and then need no copy.
    private int lastSize;

    private AvroBinary(Class<T> type) {
        this.type = type;
        try {
            schema = type.getConstructor().newInstance().getSchema();
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException(type + " is not a generated record", e);
        }
        layout = FieldCodec.of(schema);
    }

    @SuppressWarnings("unchecked") // Each entry is made from its own key.
    public static <T extends SpecificRecord> AvroBinary<T> of(Class<T> type) {
        return (AvroBinary<T>) BY_TYPE.computeIfAbsent(type, unused -> new AvroBinary<>(type));
    }

    public Schema schema() {
        return schema;
    }

    public byte[] encode(byte[] prefix, T datum) {
        return encodeOver(new byte[lastSize], prefix, datum);
    }

    /** Returns {@code spare}, overwritten, if it happens to have the right length. */
    public byte[] encodeOver(byte[] spare, byte[] prefix, T datum) {
        BinaryOutput out = new BinaryOutput(spare);
        out.writeRaw(prefix);
        layout.write(datum, out);
        byte[] bytes = out.toArray();
        if (bytes.length != spare.length) {
            lastSize = bytes.length;
        }
        return bytes;
    }

    /** A deep copy. */
    public T copy(T datum) {
        return decode(encode(new byte[0], datum), 0);
    }

    /** Decodes what was written with this very schema. */
    public T decode(byte[] bytes, int offset) {
        return decode(bytes, offset, bytes.length);
    }

    private T decode(byte[] bytes, int offset, int end) {
        BinaryInput in = new BinaryInput(bytes, offset, end);
        T datum = type.cast(layout.read(in));
        in.requireEnd();
        return Objects.requireNonNull(datum);
    }

    /** Reads what was written with {@code writer}, by Avro's rules of resolution. */
    public Reader<T> reader(Schema writer) {
        if (SchemaNormalization.toParsingForm(writer).equals(SchemaNormalization.toParsingForm(schema))) {
            return this::decode;
        }
        SpecificData data = new SpecificData(type.getClassLoader());
        data.setFastReaderEnabled(false);
        SpecificDatumReader<Object> resolver = new SpecificDatumReader<>(writer, schema, data);
        return (bytes, offset, end) -> {
            LengthCheck.run(writer, new BinaryInput(bytes, offset, end));
            // Avro checks lengths too where it knows the size, but by the reader's types, and so refuses floats for
            // doubles.
            InputStream unsized = new BufferedInputStream(new ByteArrayInputStream(bytes, offset, end - offset), 512);
            try {
                return type.cast(resolver.read(null, DecoderFactory.get().directBinaryDecoder(unsized, null)));
            } catch (IOException | RuntimeException e) {
                throw new BadRecordException(
                        "its schema cannot be read as " + schema.getName() + ": " + e.getMessage(), e);
            }
        };
    }

    public T convert(IndexedRecord generic) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            new SpecificDatumWriter<>(generic.getSchema())
                    .write(generic, EncoderFactory.get().directBinaryEncoder(bytes, null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return reader(generic.getSchema()).read(bytes.toByteArray(), 0);
    }
}
