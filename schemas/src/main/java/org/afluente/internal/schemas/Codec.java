package org.afluente.internal.schemas;

import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;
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

    /** For Kafka Streams. Null stays null, and the topic that Streams names is ignored. */
    default Serde<T> serde() {
        return new CodecSerde<>(this);
    }
}
