package org.afluente.internal.schemas.codec;

import java.nio.ByteBuffer;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Encodes and decodes the keys, or the values, of one topic. Safe for several threads.
 *
 * <p>Only {@link BadRecordException} blames the bytes. {@link RegistryUnavailableException} is an outage, and a
 * {@link FailureException} a refusal, such as wrong credentials.
 */
public interface Codec<T> {
    /** A plugged-in serializer may add to {@code headers}, which must then travel with the record. */
    byte[] encode(T datum, Headers headers);

    /** Null is bad data too. */
    T decode(byte @Nullable [] bytes, Headers headers);

    /** As {@link #decode}, for the remaining bytes of a buffer, whose position stays. */
    default T decodeView(@Nullable ByteBuffer bytes, Headers headers) {
        return decode(Utils.toNullableArray(bytes), headers);
    }

    /** As {@link #encode}. It may overwrite and return {@code spare}, an array that the caller has finished with. */
    default byte[] encodeOver(byte[] spare, T datum, Headers headers) {
        return encode(datum, headers);
    }

    /** For Kafka Streams. Null stays null, and the topic that Streams names is ignored. */
    default Serde<T> serde() {
        return new CodecSerde<>(this);
    }
}
