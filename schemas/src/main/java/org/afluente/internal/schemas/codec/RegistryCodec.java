package org.afluente.internal.schemas.codec;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.avro.EarlierVersion;
import org.afluente.internal.schemas.registry.RegistryClient;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Confluent's wire format. Writes the id prefix; reads that, the GUID prefix, and either in a header. */
final class RegistryCodec<T extends SpecificRecord> implements Codec<T> {
    private static final byte ID_MAGIC = 0;
    private static final byte GUID_MAGIC = 1;
    private static final byte[] NO_SPARE = {};
    private static final int ID_PREFIX = 5;
    private static final int GUID_PREFIX = 17;

    private final RegistryClient registry;
    private final String topic;
    private final boolean key;
    private final AvroBinary<T> binary;
    private final Map<Object, AvroBinary.Reader<T>> readersByIdOrGuid = new ConcurrentHashMap<>();
    private volatile byte @Nullable [] prefix;
    private final List<Schema> earlier;
    private final Map<Schema, byte[]> earlierPrefixes = new ConcurrentHashMap<>();

    RegistryCodec(RegistryClient registry, String topic, boolean key, AvroBinary<T> binary) {
        this.registry = registry;
        this.topic = topic;
        this.key = key;
        this.binary = binary;
        earlier = EarlierVersion.of(binary.schema());
    }

    @Override
    public byte[] encode(T datum, Headers headers) {
        return encodeOver(NO_SPARE, datum, headers);
    }

    @Override
    public byte[] encodeOver(byte[] spare, T datum, Headers headers) {
        SpecificRecord fitting = EarlierVersion.whereItFits(earlier, datum);
        return binary.encodeOver(
                spare, fitting instanceof EarlierVersion version ? earlierId(version.schema()) : schemaId(), fitting);
    }

    @Override
    public Optional<byte[]> framing() {
        return Optional.of(register());
    }

    /** A later version of a schema waits for a run that needs it: older clients may use the latest. */
    byte[] register() {
        return earlier.isEmpty() ? schemaId() : earlierId(earlier.get(0));
    }

    /** The magic byte and the id, registering the schema on first use. */
    private byte[] schemaId() {
        byte[] known = prefix;
        if (known == null) {
            known = prefixOf(binary.schema());
            prefix = known;
        }
        return known;
    }

    private byte[] earlierId(Schema version) {
        return earlierPrefixes.computeIfAbsent(version, this::prefixOf);
    }

    private byte[] prefixOf(Schema schema) {
        int id = registry.idOf(topic, key, schema);
        // Records of this release can then be read while the registry is away.
        readersByIdOrGuid.putIfAbsent(id, binary.reader(schema));
        return ByteBuffer.allocate(ID_PREFIX).put(ID_MAGIC).putInt(id).array();
    }

    @Override
    public T decode(byte @Nullable [] bytes, Headers headers) {
        if (bytes == null) {
            throw new BadRecordException("it is null");
        }
        return decode(bytes, 0, bytes.length, headers);
    }

    @Override
    public T decodeView(@Nullable ByteBuffer bytes, Headers headers) {
        if (bytes == null || !bytes.hasArray()) {
            return Codec.super.decodeView(bytes, headers);
        }
        int start = bytes.arrayOffset();
        return decode(bytes.array(), start + bytes.position(), start + bytes.limit(), headers);
    }

    private T decode(byte[] bytes, int from, int end, Headers headers) {
        Header header = headers.lastHeader(key ? "__key_schema_id" : "__value_schema_id");
        if (header != null && header.value() != null) {
            return reader(header.value(), 0, header.value().length).read(bytes, from, end);
        }
        return reader(bytes, from, end).read(bytes, from + (bytes[from] == ID_MAGIC ? ID_PREFIX : GUID_PREFIX), end);
    }

    private AvroBinary.Reader<T> reader(byte[] framed, int from, int end) {
        ByteBuffer buffer = ByteBuffer.wrap(framed);
        Object name;
        if (end - from >= ID_PREFIX && framed[from] == ID_MAGIC) {
            name = buffer.getInt(from + 1);
        } else if (end - from >= GUID_PREFIX && framed[from] == GUID_MAGIC) {
            name = new UUID(buffer.getLong(from + 1), buffer.getLong(from + 9));
        } else {
            throw new BadRecordException("it does not start with a Schema Registry id");
        }
        AvroBinary.Reader<T> reader = readersByIdOrGuid.get(name);
        if (reader == null) {
            reader = binary.reader(
                    name instanceof UUID guid
                            ? registry.schema(guid)
                            : registry.schema((Integer) name, topic, key, binary.schema()));
            readersByIdOrGuid.put(name, reader);
        }
        return reader;
    }
}
