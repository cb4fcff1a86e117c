package org.afluente.internal.schemas.codec;

import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** A codec behind Kafka's interfaces. */
record CodecSerde<T>(Codec<T> codec) implements Serde<T> {
    @Override
    public Serializer<T> serializer() {
        return new Serializer<>() {
            @Override
            public byte @Nullable [] serialize(String topic, @Nullable T datum) {
                return serialize(topic, Codec.noHeaders(), datum);
            }

            @Override
            public byte @Nullable [] serialize(String topic, Headers headers, @Nullable T datum) {
                return datum == null ? null : codec.encode(datum, headers);
            }
        };
    }

    @Override
    public Deserializer<T> deserializer() {
        return new Deserializer<>() {
            @Override
            public @Nullable T deserialize(String topic, byte @Nullable [] bytes) {
                return deserialize(topic, Codec.noHeaders(), bytes);
            }

            @Override
            public @Nullable T deserialize(String topic, Headers headers, byte @Nullable [] bytes) {
                return bytes == null ? null : codec.decode(bytes, headers);
            }
        };
    }
}
