package org.afluente.internal.producer;

import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryRetry;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * A record ready to send.
 *
 * @param spread what picks its partition: the stage position, where the topic is partitioned by stage
 */
record Encoded(int spread, byte[] key, byte[] value, Headers headers) {
    /** Encodes records of one topic. */
    static final class Encoder<K extends SpecificRecord, V extends SpecificRecord> {

        private final Topic<K, V> topic;
        private final Codec<K> keys;
        private final Codec<V> values;

        Encoder(TopicCodecs wire, Topic<K, V> topic) {
            this.topic = topic;
            keys = wire.keys(topic);
            values = wire.values(topic);
        }

        Encoded encode(SpecificRecord key, SpecificRecord value) {
            return encodeOver(new byte[0], 0, key, value);
        }

        Encoded encodeOver(byte[] spare, int spread, SpecificRecord key, SpecificRecord value) {
            return RegistryRetry.FOR_30_SECONDS.call(() -> {
                Headers headers = new RecordHeaders();
                return new Encoded(
                        spread,
                        keys.encode(topic.keyType().cast(key), headers),
                        values.encodeOver(spare, topic.valueType().cast(value), headers),
                        headers);
            });
        }
    }
}
