package org.afluente.internal.runstore.kafka;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads the committed records of whole topics in the order of arrival. */
public final class LogTail implements Logs.Tail {
    private static final Duration BETWEEN_ASSIGNMENTS = Duration.ofSeconds(1);

    private final ClusterClients clients;
    private final Topic<?, ?>[] topics;
    private final KafkaConsumer<ByteBuffer, ByteBuffer> consumer;
    private final Deque<ConsumerRecord<ByteBuffer, ByteBuffer>> unhandled = new ArrayDeque<>();
    private long assignedNanos = System.nanoTime();

    LogTail(ClusterClients clients, List<? extends Topic<?, ?>> topics) {
        this.clients = clients;
        this.topics = topics.toArray(Topic<?, ?>[]::new);
        // Kafka never moves a compacted topic to tiered storage, so these keep the short wait on any cluster.
        String wait = ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG;
        boolean shortWait = topics.stream().allMatch(topic -> topic.kind() == Topic.Kind.COMPACTED)
                && !clients.settings().properties().containsKey(wait);
        consumer = clients.newConsumer(
                "earliest", shortWait ? Map.of(wait, ClusterClients.SHORT_FETCH_WAIT_MS) : Map.of());
    }

    /** Skips what lies before these offsets. */
    public void startAt(Map<TopicPartition, Long> offsets) {
        consumer.assign(offsets.keySet());
        offsets.forEach(consumer::seek);
    }

    @Override
    public void catchUp(Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler, Runnable whileBlocked) {
        catchUpUnless(() -> false, handler, whileBlocked);
    }

    /** As {@link #catchUp}, but stops early once the caller has had {@code enough}. */
    public void catchUpUnless(
            BooleanSupplier enough, Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler, Runnable whileBlocked) {
        readTo(assign(), enough, handler, whileBlocked);
    }

    @Override
    public void catchUpSettled(long offsets, Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler) {
        // To a consumer of committed records, a partition ends at its first open transaction.
        Map<TopicPartition, Long> ends = consumer.endOffsets(assign().keySet());
        ends.forEach((partition, end) -> {
            if (consumer.position(partition) < end - offsets) {
                consumer.seek(partition, end - offsets);
            }
        });
        readTo(ends, () -> false, handler, () -> {});
    }

    private void readTo(
            Map<TopicPartition, Long> ends,
            BooleanSupplier enough,
            Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler,
            Runnable whileBlocked) {
        deliver(handler);
        Stall stall = new Stall(Stream.of(topics).map(clients::name).collect(Collectors.joining(", ")), whileBlocked);
        for (long lag = lag(ends); lag > 0 && !enough.getAsBoolean(); lag = lag(ends)) {
            stall.observe(lag);
            consumer.poll(ClusterClients.POLL).forEach(unhandled::add);
            deliver(handler);
        }
    }

    @Override
    public void poll(Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler) {
        if (consumer.assignment().isEmpty() || System.nanoTime() - assignedNanos > BETWEEN_ASSIGNMENTS.toNanos()) {
            assign();
        }
        if (consumer.assignment().isEmpty()) {
            KafkaErrors.pause(ClusterClients.POLL);
        } else {
            consumer.poll(ClusterClients.POLL).forEach(unhandled::add);
            deliver(handler);
        }
    }

    @Override
    public void close() {
        ClusterClients.close(consumer);
    }

    private void deliver(Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler) {
        while (!unhandled.isEmpty()) {
            handler.accept(unhandled.getFirst());
            unhandled.removeFirst();
        }
    }

    private Map<TopicPartition, Long> assign() {
        Map<TopicPartition, Long> ends = clients.endOffsets(topics);
        assignedNanos = System.nanoTime();
        if (!ends.keySet().equals(consumer.assignment())) {
            consumer.assign(ends.keySet());
        }
        return ends;
    }

    // Measured by position: the last offsets may be transaction markers or aborted records, which no poll returns.
    private long lag(Map<TopicPartition, Long> ends) {
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - consumer.position(end.getKey())))
                .sum();
    }
}
