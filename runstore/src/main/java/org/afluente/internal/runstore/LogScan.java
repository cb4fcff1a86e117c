package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.afluente.avro.OffsetRange;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads the committed records in stretches of one topic, each once, with all partitions side by side. For one thread. */
public final class LogScan implements AutoCloseable {
    // Reading and dropping this many records costs less than a seek, which discards the fetch in flight.
    private static final long LONGEST_SKIP = 256;

    private final ClusterClients clients;
    private final String topic;
    private @Nullable KafkaConsumer<ByteBuffer, ByteBuffer> consumer;

    /** Connects only when there is something to read. */
    public LogScan(ClusterClients clients, String topic) {
        this.clients = clients;
        this.topic = topic;
    }

    /** The stretches, cut short where an open transaction would hold up the reading. */
    public List<OffsetRange> settled(List<OffsetRange> stretches) {
        Set<TopicPartition> partitions = byPartition(stretches).keySet();
        Map<TopicPartition, Long> ends =
                partitions.isEmpty() ? Map.of() : consumer().endOffsets(partitions);
        return stretches.stream()
                .map(stretch -> new OffsetRange(
                        stretch.getPartition(),
                        stretch.getFirstOffset(),
                        Math.min(stretch.getLastOffset(), ends.getOrDefault(partitionOf(stretch), 0L) - 1),
                        0))
                .toList();
    }

    /**
     * @param stretches in any order; they may overlap or be empty
     * @param takes returns false to end the reading of that record's partition
     * @return for each partition that was read, the offset of the record that was refused, or the one after its stretches
     */
    public Map<Integer, Long> read(
            List<OffsetRange> stretches,
            Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> takes,
            Runnable whileBlocked) {
        Map<TopicPartition, Deque<OffsetRange>> left = byPartition(stretches);
        Map<Integer, Long> stops = new HashMap<>();
        if (left.isEmpty()) {
            return stops;
        }
        KafkaConsumer<ByteBuffer, ByteBuffer> reader = consumer();
        reader.assign(Set.copyOf(left.keySet()));
        reader.resume(left.keySet());
        left.forEach((partition, own) -> {
            reader.seek(partition, own.getFirst().getFirstOffset());
            own.forEach(stretch -> stops.merge(partition.partition(), stretch.getLastOffset() + 1, Math::max));
        });
        Stall stall = new Stall(topic, whileBlocked);
        while (!left.isEmpty()) {
            stall.observe(left.keySet().stream().mapToLong(reader::position).sum());
            ConsumerRecords<ByteBuffer, ByteBuffer> records = reader.poll(ClusterClients.POLL);
            left.forEach((partition, own) -> {
                handOver(records.records(partition), own, takes)
                        .ifPresent(refused -> stops.put(partition.partition(), refused));
                moveOn(partition, own);
            });
            left.values().removeIf(Deque::isEmpty);
        }
        return stops;
    }

    @Override
    public void close() {
        if (consumer != null) {
            ClusterClients.close(consumer);
        }
    }

    private static OptionalLong handOver(
            List<ConsumerRecord<ByteBuffer, ByteBuffer>> records,
            Deque<OffsetRange> stretches,
            Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> takes) {
        for (ConsumerRecord<ByteBuffer, ByteBuffer> record : records) {
            dropBefore(record.offset(), stretches);
            if (!stretches.isEmpty()
                    && record.offset() >= stretches.getFirst().getFirstOffset()
                    && !takes.test(record)) {
                stretches.clear();
                return OptionalLong.of(record.offset());
            }
        }
        return OptionalLong.empty();
    }

    private void moveOn(TopicPartition partition, Deque<OffsetRange> stretches) {
        long position = consumer().position(partition);
        dropBefore(position, stretches);
        if (stretches.isEmpty()) {
            consumer().pause(List.of(partition));
        } else if (stretches.getFirst().getFirstOffset() > position + LONGEST_SKIP) {
            consumer().seek(partition, stretches.getFirst().getFirstOffset());
        }
    }

    private static void dropBefore(long offset, Deque<OffsetRange> stretches) {
        while (!stretches.isEmpty() && stretches.getFirst().getLastOffset() < offset) {
            stretches.removeFirst();
        }
    }

    private Map<TopicPartition, Deque<OffsetRange>> byPartition(List<OffsetRange> stretches) {
        return stretches.stream()
                .filter(stretch -> stretch.getFirstOffset() <= stretch.getLastOffset())
                .sorted(Comparator.comparingLong(OffsetRange::getFirstOffset))
                .collect(Collectors.groupingBy(
                        this::partitionOf,
                        HashMap::new,
                        Collectors.<OffsetRange, Deque<OffsetRange>>toCollection(ArrayDeque::new)));
    }

    private TopicPartition partitionOf(OffsetRange stretch) {
        return new TopicPartition(topic, stretch.getPartition());
    }

    private KafkaConsumer<ByteBuffer, ByteBuffer> consumer() {
        if (consumer == null) {
            consumer = clients.newConsumer("earliest");
        }
        return consumer;
    }
}
