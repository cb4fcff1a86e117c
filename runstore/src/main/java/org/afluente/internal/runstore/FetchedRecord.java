package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.codec.Codec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Utils;

/** A record as Kafka holds it. The value is decoded only when it is asked for, and anew each time. */
public record FetchedRecord<K, V>(K key, ConsumerRecord<ByteBuffer, ByteBuffer> raw, Codec<V> values) {
    public V value() {
        try {
            return values.decodeView(raw.value(), raw.headers());
        } catch (BadRecordException e) {
            throw new FailureException(
                    "The value at offset " + raw.offset() + " of " + raw.topic() + "-" + raw.partition()
                            + " cannot be read: " + e.getMessage()
                            + ". Check that this is the registry that it was published with.",
                    e);
        }
    }

    /** A copy that does not keep the whole fetch in memory. */
    FetchedRecord<K, V> detached() {
        ByteBuffer bytes = raw.value() == null ? null : ByteBuffer.wrap(Utils.toArray(raw.value()));
        Headers headers = new RecordHeaders();
        raw.headers().forEach(header -> headers.add(header.key(), header.value()));
        return new FetchedRecord<>(
                key,
                new ConsumerRecord<>(
                        raw.topic(),
                        raw.partition(),
                        raw.offset(),
                        raw.timestamp(),
                        raw.timestampType(),
                        0,
                        raw.serializedValueSize(),
                        null,
                        bytes,
                        headers,
                        raw.leaderEpoch()),
                values);
    }

    static int sizeOf(ConsumerRecord<ByteBuffer, ByteBuffer> raw) {
        // The objects around the bytes weigh more than a small record's own.
        return raw.serializedKeySize() + raw.serializedValueSize() + 300;
    }
}
