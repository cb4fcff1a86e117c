package org.afluente.internal.runstore.study;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The latest value of each wanted key of a compacted topic, as of the last read. For one thread. */
public final class LatestValues<K extends SpecificRecord, V extends SpecificRecord> implements AutoCloseable {
    private final Logs logs;
    private final Topic<K, V> topic;
    private final Predicate<K> wanted;
    private final Logs.Tail tail;
    private final Map<K, V> values = new LinkedHashMap<>();
    /** By the bytes of the key, so that a tombstone clears one. */
    private final Map<ByteBuffer, BadRecordException> unreadable = new LinkedHashMap<>();

    public LatestValues(Logs logs, Topic<K, V> topic, Predicate<K> wanted) {
        this.logs = logs;
        this.topic = topic;
        this.wanted = wanted;
        tail = logs.tail(List.of(topic));
    }

    /** Reads the topic once. It is empty if it does not exist. */
    public static <K extends SpecificRecord, V extends SpecificRecord> Map<K, V> read(
            Logs logs, Topic<K, V> topic, Predicate<K> wanted) {
        try (LatestValues<K, V> latest = new LatestValues<>(logs, topic, wanted)) {
            latest.refresh();
            return latest.values();
        }
    }

    /** Reads all that was committed before the call. */
    public void refresh() {
        tail.catchUp(this::add, () -> {});
        requireReadable();
    }

    /** Waits for no open transaction, and so may miss what was committed behind one. */
    public void refreshSettled() {
        tail.catchUpSettled(Long.MAX_VALUE, this::add);
        requireReadable();
    }

    /** Reads what arrives within one short poll. */
    public void poll() {
        tail.poll(this::add);
        requireReadable();
    }

    /** A view, in the order in which the keys first came. */
    public Map<K, V> values() {
        return Collections.unmodifiableMap(values);
    }

    @Override
    public void close() {
        tail.close();
    }

    private void add(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        if (record.key() == null || !Undecoded.isFramed(record)) {
            return;
        }
        unreadable.remove(record.key());
        try {
            K key = logs.keys(topic).decodeView(record.key(), record.headers());
            if (record.value() == null) {
                values.remove(key);
            } else if (wanted.test(key)) {
                values.put(key, logs.values(topic).decodeView(record.value(), record.headers()));
            }
        } catch (BadRecordException e) {
            if (record.value() != null) {
                unreadable.put(record.key(), e);
            }
        }
    }

    /** A record that cannot be read may be the newest edition, so it must not pass for absent. */
    private void requireReadable() {
        if (!unreadable.isEmpty()) {
            BadRecordException cause = unreadable.values().iterator().next();
            throw new FailureException(
                    logs.name(topic) + " has a record that this schema registry cannot decode: " + cause.getMessage()
                            + ". Name the registry that it was written with.",
                    cause);
        }
    }
}
