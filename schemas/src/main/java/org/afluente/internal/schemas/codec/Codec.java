package org.afluente.internal.schemas.codec;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/**
 * Encodes and decodes the keys, or the values, of one topic. Safe for several threads.
 *
 * <p>{@link BadRecordException} means that the bytes are wrong or, as {@code UnknownSchemaException}, that a working
 * registry lacks their id. After {@link RegistryUnavailableException} (an outage)
 * or {@code FailureException} (a refusal, such as of wrong credentials) the record may still be valid.
 */
public interface Codec<T> {
    /** Kafka's public API has no other way to make empty headers. */
    static Headers noHeaders() {
        return new ProducerRecord<>("", null).headers();
    }

    /** A plugged-in serializer may add to {@code headers}, which must then travel with the record. */
    byte[] encode(T datum, Headers headers);

    /** Null bytes are a {@link BadRecordException}. */
    T decode(byte @Nullable [] bytes, Headers headers);

    /** As {@link #decode}, for the remaining bytes of a buffer, whose position does not move. */
    default T decodeView(@Nullable ByteBuffer bytes, Headers headers) {
        if (bytes == null) {
            return decode(null, headers);
        }
        byte[] copy = new byte[bytes.remaining()];
        bytes.get(bytes.position(), copy);
        return decode(copy, headers);
    }

    /** As {@link #encode}. It may overwrite and return {@code spare}, an array that the caller has finished with. */
    default byte[] encodeOver(byte[] spare, T datum, Headers headers) {
        return encode(datum, headers);
    }

    /** The bytes before a record's plain Avro encoding in its schema's first version; empty where a plugged-in serializer decides what is written. */
    Optional<byte[]> framing();

    /** For Kafka Streams. Null stays null, and the topic that Streams names is ignored. */
    default Serde<T> serde() {
        return new CodecSerde<>(this);
    }
}
