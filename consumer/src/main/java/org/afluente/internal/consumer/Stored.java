package org.afluente.internal.consumer;

import org.afluente.internal.model.FailureException;
import org.afluente.internal.schemas.BadRecordException;
import org.afluente.internal.schemas.Codec;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A record as Kafka holds it. The value is decoded only when it is asked for, and anew each time. */
public record Stored<K, V>(K key, ConsumerRecord<byte[], byte[]> raw, Codec<V> values) {
    public V value() {
        try {
            return values.decode(raw.value(), raw.headers());
        } catch (BadRecordException e) {
            throw new FailureException(
                    "The value at offset " + raw.offset() + " of " + raw.topic() + "-" + raw.partition()
                            + " cannot be read: " + e.getMessage()
                            + ". Check that this is the registry that it was published with.",
                    e);
        }
    }

    static int sizeOf(ConsumerRecord<byte[], byte[]> raw) {
        // The objects around the bytes weigh more than a small record's own.
        return raw.serializedKeySize() + raw.serializedValueSize() + 300;
    }
}
