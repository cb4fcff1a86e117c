package org.afluente.internal.schemas;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Confluent's wire format. Writes the id prefix; reads that, the GUID prefix, and either in a header. */
final class RegistryCodec<T extends SpecificRecord> implements Codec<T> {
    private static final byte ID_MAGIC = 0;
    private static final byte GUID_MAGIC = 1;
    private static final int ID_PREFIX = 5;
    private static final int GUID_PREFIX = 17;

    private final RegistryClient registry;
    private final String topic;
    private final boolean key;
    private final String headerName;
    private final AvroBinary<T> binary;
    private final Map<Object, AvroBinary.Reader<T>> readersByIdOrGuid = new ConcurrentHashMap<>();
    private volatile byte @Nullable [] prefix;

    RegistryCodec(RegistryClient registry, String topic, boolean key, AvroBinary<T> binary) {
        this.registry = registry;
        this.topic = topic;
        this.key = key;
        this.binary = binary;
        headerName = key ? "__key_schema_id" : "__value_schema_id";
    }

    @Override
    public byte[] encode(T datum, Headers headers) {
        return binary.encode(schemaId(), datum);
    }

    /** The magic byte and the id, registering the schema on first use. */
    byte[] schemaId() {
        byte[] known = prefix;
        if (known == null) {
            known = ByteBuffer.allocate(ID_PREFIX)
                    .put(ID_MAGIC)
                    .putInt(registry.idOf(topic, key, binary.schema()))
                    .array();
            prefix = known;
        }
        return known;
    }

    @Override
    public T decode(byte @Nullable [] bytes, Headers headers) {
        if (bytes == null) {
            throw new BadRecordException("it is null");
        }
        Header header = headers.lastHeader(headerName);
        if (header != null && header.value() != null) {
            return reader(header.value()).read(bytes, 0);
        }
        return reader(bytes).read(bytes, bytes[0] == ID_MAGIC ? ID_PREFIX : GUID_PREFIX);
    }

    private AvroBinary.Reader<T> reader(byte[] framed) {
        ByteBuffer buffer = ByteBuffer.wrap(framed);
        Object name;
        if (framed.length >= ID_PREFIX && framed[0] == ID_MAGIC) {
            name = buffer.getInt(1);
        } else if (framed.length >= GUID_PREFIX && framed[0] == GUID_MAGIC) {
            name = new UUID(buffer.getLong(1), buffer.getLong(9));
        } else {
            throw new BadRecordException("it does not start with a Schema Registry id");
        }
        AvroBinary.Reader<T> reader = readersByIdOrGuid.get(name);
        if (reader == null) {
            reader = binary.reader(name instanceof UUID guid ? registry.schema(guid) : registry.schema((Integer) name));
            readersByIdOrGuid.put(name, reader);
        }
        return reader;
    }
}
