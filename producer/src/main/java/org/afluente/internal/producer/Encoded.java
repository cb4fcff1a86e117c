package org.afluente.internal.producer;

import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryRetry;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A record ready to send.
 *
 * @param spread what picks its partition: the stage position, where the topic is partitioned by stage
 * @param sharesValue whether other records have the same array as their value
 */
record Encoded(
        int spread, byte[] key, byte[] value, @Nullable Headers headers, boolean sharesValue) {
    static final Encoded NONE = new Encoded(0, new byte[0], new byte[0], null, true);

    /** An array that may be overwritten once this record is sent. */
    byte[] spareValue() {
        return sharesValue ? NONE.value : value;
    }

    /** Encodes records of one topic. */
    record Encoder<K extends SpecificRecord, V extends SpecificRecord>(
            Topic<K, V> topic, Codec<K> keys, Codec<V> values) {
        Encoder(TopicCodecs codecs, Topic<K, V> topic) {
            this(topic, codecs.keys(topic), codecs.values(topic));
        }

        Encoded encode(SpecificRecord key, SpecificRecord value) {
            return encodeOver(NONE.value, 0, key, value);
        }

        Encoded encodeOver(byte[] spare, int spread, SpecificRecord key, SpecificRecord value) {
            return RegistryRetry.FOR_30_SECONDS.call(() -> {
                Headers headers = Codec.noHeaders();
                return new Encoded(
                        spread,
                        keys.encode(topic.keyType().cast(key), headers),
                        values.encodeOver(spare, topic.valueType().cast(value), headers),
                        headers,
                        false);
            });
        }
    }
}
