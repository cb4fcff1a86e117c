package org.afluente.internal.schemas.avro;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.afluente.avro.RunKey;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryEncoder;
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
    private static final SpecificData GENERATED = new SpecificData(RunKey.class.getClassLoader());

    static {
        GENERATED.setCustomCoders(true);
        // Avro instantiates only classes that it is told to trust.
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(),
                type -> type.getPackageName().equals(RunKey.class.getPackageName())));
    }

    private final Class<T> type;
    private final Schema schema;
    private final FieldReader fields;
    private final Set<Schema> flatVersions = Collections.newSetFromMap(new IdentityHashMap<>());

    // Sizes the next buffer: a topic's records mostly have one size, and a buffer that fits needs no copy.
    // Threads may see a stale value, which costs only that copy.
    private int lastSize;

    private AvroBinary(Class<T> type) {
        this.type = type;
        schema = GENERATED.getSchema(type);
        fields = FieldReader.of(schema);
        Stream.concat(Stream.of(schema), EarlierVersion.of(schema).stream())
                .filter(FlatWriter::isFlat)
                .forEach(flatVersions::add);
    }

    @SuppressWarnings("unchecked") // Each entry is made from its own key.
    public static <T extends SpecificRecord> AvroBinary<T> of(Class<T> type) {
        return (AvroBinary<T>) BY_TYPE.computeIfAbsent(type, unused -> new AvroBinary<>(type));
    }

    public Schema schema() {
        return schema;
    }

    public byte[] encode(byte[] prefix, T datum) {
        return encodeOver(new byte[0], prefix, datum);
    }

    /** May overwrite {@code spare}, and return it if it has the right length. {@code datum} may be an {@link EarlierVersion}. */
    public byte[] encodeOver(byte[] spare, byte[] prefix, SpecificRecord datum) {
        if (!flatVersions.contains(datum instanceof EarlierVersion version ? version.schema() : schema)) {
            return writeWithAvro(prefix, datum);
        }
        byte[] bytes = FlatWriter.write(spare.length == 0 ? new byte[lastSize] : spare, prefix, datum);
        if (bytes.length != lastSize) {
            lastSize = bytes.length;
        }
        return bytes;
    }

    /** A deep copy. */
    public T copy(T datum) {
        byte[] bytes = encode(new byte[0], datum);
        return decode(fields, bytes, 0, bytes.length);
    }

    private T decode(FieldReader layout, byte[] bytes, int offset, int end) {
        BinaryInput in = new BinaryInput(bytes, offset, end);
        T datum = type.cast(layout.read(in));
        in.requireEnd();
        return Objects.requireNonNull(datum);
    }

    /** Reads what was written with {@code writer}, by Avro's rules of resolution. */
    public Reader<T> reader(Schema writer) {
        String form = SchemaNormalization.toParsingForm(writer);
        if (form.equals(SchemaNormalization.toParsingForm(schema))) {
            return (bytes, offset, end) -> decode(fields, bytes, offset, end);
        }
        for (Schema earlier : EarlierVersion.of(schema)) {
            if (form.equals(SchemaNormalization.toParsingForm(earlier))) {
                FieldReader layout = EarlierVersion.reader(earlier, schema);
                return (bytes, offset, end) -> decode(layout, bytes, offset, end);
            }
        }
        SpecificData data = new SpecificData(type.getClassLoader());
        data.setFastReaderEnabled(false);
        SpecificDatumReader<Object> resolver = new SpecificDatumReader<>(writer, schema, data);
        return (bytes, offset, end) -> {
            LengthCheck.run(writer, new BinaryInput(bytes, offset, end));
            // A stream hides the size from Avro. Its own length check uses the reader's types, and so would refuse
            // an array of floats that is read as doubles.
            InputStream unsized = new BufferedInputStream(new ByteArrayInputStream(bytes, offset, end - offset), 512);
            try {
                return type.cast(resolver.read(null, DecoderFactory.get().directBinaryDecoder(unsized, null)));
            } catch (IOException | RuntimeException e) {
                throw new BadRecordException(
                        "its schema cannot be read as " + schema.getName() + ": " + e.getMessage(), e);
            }
        };
    }

    /** Turns a record of any compatible schema into the generated class. */
    public T convert(IndexedRecord generic) {
        return reader(generic.getSchema()).read(writeWithAvro(new byte[0], generic), 0);
    }

    /** Writes a record in its own schema, whichever that is. */
    public static byte[] writeWithAvro(byte[] prefix, IndexedRecord datum) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(prefix);
        try {
            BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
            new SpecificDatumWriter<>(datum.getSchema(), GENERATED).write(datum, encoder);
            encoder.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
