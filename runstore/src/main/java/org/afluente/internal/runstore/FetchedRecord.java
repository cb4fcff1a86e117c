package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.codec.Codec;
import org.apache.kafka.clients.consumer.ConsumerRecord;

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
        ByteBuffer view = raw.value();
        ByteBuffer bytes = view == null
                ? null
                : ByteBuffer.allocate(view.remaining()).put(view.duplicate()).flip();
        var copy = new ConsumerRecord<ByteBuffer, ByteBuffer>(raw.topic(), raw.partition(), raw.offset(), null, bytes);
        raw.headers().forEach(header -> copy.headers().add(header.key(), header.value()));
        return new FetchedRecord<>(key, copy, values);
    }

    /** An estimate of the heap that it takes: its bytes, and about 300 more for the objects around them. */
    public static int sizeOf(ConsumerRecord<ByteBuffer, ByteBuffer> raw) {
        return (raw.value() == null ? 0 : raw.value().remaining()) + Math.max(0, raw.serializedKeySize()) + 300;
    }
}
