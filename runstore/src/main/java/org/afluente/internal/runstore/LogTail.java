package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads the committed records of whole topics in the order of arrival. If a handler throws, the next call starts with that record. For one thread. */
public final class LogTail implements AutoCloseable {
    private static final Duration BETWEEN_ASSIGNMENTS = Duration.ofSeconds(1);

    private final ClusterClients clients;
    private final List<? extends Topic<?, ?>> topics;
    private final KafkaConsumer<ByteBuffer, ByteBuffer> consumer;
    private final Deque<ConsumerRecord<ByteBuffer, ByteBuffer>> unhandled = new ArrayDeque<>();
    private long assignedNanos = System.nanoTime();

    public LogTail(ClusterClients clients, List<? extends Topic<?, ?>> topics) {
        this.clients = clients;
        this.topics = topics;
        boolean compacted = topics.stream().allMatch(topic -> topic.kind() == Topic.Kind.COMPACTED);
        consumer = compacted ? clients.newConsumerOfCompacted("earliest") : clients.newConsumer("earliest");
    }

    /** Skips what lies before these offsets. */
    public void startAt(Map<TopicPartition, Long> offsets) {
        consumer.assign(offsets.keySet());
        offsets.forEach(consumer::seek);
    }

    /**
     * Reads all that was committed before the call. It waits for transactions that are open now, because a commit can
     * lie behind one of them.
     *
     * @param whileBlocked runs every second while that wait lasts
     */
    public void catchUp(Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler, Runnable whileBlocked) {
        catchUpUnless(() -> false, handler, whileBlocked);
    }

    /** As {@link #catchUp}, but stops early once the caller has had {@code enough}. */
    public void catchUpUnless(
            BooleanSupplier enough, Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler, Runnable whileBlocked) {
        deliver(handler);
        Map<TopicPartition, Long> ends = assign();
        Stall stall = new Stall(topics.stream().map(clients::name).collect(Collectors.joining(", ")), whileBlocked);
        for (long lag = lag(ends); lag > 0 && !enough.getAsBoolean(); lag = lag(ends)) {
            stall.observe(lag);
            consumer.poll(ClusterClients.POLL).forEach(unhandled::add);
            deliver(handler);
        }
    }

    /** Reads what arrives within one short poll. New partitions are noticed within a second. */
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
        Map<TopicPartition, Long> ends =
                clients.offsets(clients.topicAdmin().describe(topics).values(), OffsetSpec.latest());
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
