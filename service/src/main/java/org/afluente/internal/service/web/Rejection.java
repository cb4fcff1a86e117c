package org.afluente.internal.service.web;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.afluente.avro.RejectedKey;
import org.afluente.avro.RejectedValue;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.kafka.LogTail;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A record of the rejected topic.
 *
 * @param id tells it from the others
 * @param topic where the refused record lies, with {@code partition} and {@code offset}
 * @param key the start of that record's bytes as text, like {@code value}; null where it had none
 */
record Rejection(
        String id,
        long atMs,
        String code,
        String reason,
        String topic,
        int partition,
        long offset,
        @Nullable String key,
        @Nullable String value) {
    static final int KEPT = 100;
    private static final int BYTES_SHOWN = 200;

    /** Printable ASCII stays, and any other byte is written as \xNN. */
    static @Nullable String asText(@Nullable ByteBuffer bytes) {
        if (bytes == null) {
            return null;
        }
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < Math.min(bytes.remaining(), BYTES_SHOWN); at++) {
            byte one = bytes.get(bytes.position() + at);
            text.append(one >= ' ' && one <= '~' && one != '\\' ? Character.toString(one) : "\\x%02x".formatted(one));
        }
        return text + (bytes.remaining() > BYTES_SHOWN ? "…" : "");
    }

    /** Gives the latest, newest first. However many come, it reads only the end of the topic. */
    static final class Reader implements Source.Reader<List<Rejection>> {
        /** The marks of transactions take offsets too. */
        private static final int OFFSETS_READ = 5 * KEPT;

        private final ClusterClients clients;
        private final LogTail tail;
        private final Deque<Rejection> latest = new ArrayDeque<>();

        Reader(ClusterClients clients) {
            this.clients = clients;
            tail = clients.tail(List.of(Topic.REJECTED));
        }

        @Override
        public List<Rejection> read() {
            tail.catchUpSettled(OFFSETS_READ, record -> {
                latest.addFirst(decode(record));
                if (latest.size() > KEPT) {
                    latest.removeLast();
                }
            });
            return List.copyOf(latest);
        }

        private Rejection decode(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
            RejectedKey key;
            RejectedValue value;
            try {
                key = clients.keys(Topic.REJECTED).decodeView(record.key(), record.headers());
                value = clients.values(Topic.REJECTED).decodeView(record.value(), record.headers());
            } catch (BadRecordException e) {
                key = new RejectedKey("", record.topic(), record.partition(), record.offset());
                String reason = "This record of " + record.topic() + " cannot be decoded: " + e.getMessage()
                        + ". Check that only Afluente writes there, and that the schema registry is the one that it used.";
                value = new RejectedValue("undecodable", reason, record.key(), record.value(), false);
            }
            return new Rejection(
                    record.partition() + "-" + record.offset(),
                    record.timestamp(),
                    value.getCode(),
                    value.getReason(),
                    key.getTopic(),
                    key.getPartition(),
                    key.getOffset(),
                    asText(value.getKey()),
                    asText(value.getValue()));
        }

        @Override
        public void close() {
            tail.close();
        }
    }
}
