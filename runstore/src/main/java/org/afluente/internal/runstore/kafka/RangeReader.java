package org.afluente.internal.runstore.kafka;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.afluente.avro.OffsetRange;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.log.Logs;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads offset ranges of one topic at a time. What a fetch brings beyond a range is kept for the next call, so reading
 * parts in order fetches each byte once. For one thread.
 */
final class RangeReader implements Logs.Ranges {
    private static final long READ_AHEAD_BYTES = 16 << 20;

    // A broker sends a larger batch all the same, one to a fetch. Short polls let a partition be paused before its
    // batch is used up, which is when the consumer would fetch the next one unasked.
    private static final Map<String, Integer> SMALL_FETCHES = Map.of(
            ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
            RunReader.BATCH_BYTES,
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
            16);

    // The consumer has just checked a poll's bytes. So few are still in the processor's cache when they are decoded.
    private static final Map<String, Integer> SHORT_POLLS = Map.of(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 500);

    private static final long UNPLACED = Long.MAX_VALUE;

    private static final class Cursor {
        final Deque<ConsumerRecord<ByteBuffer, ByteBuffer>> fetched = new ArrayDeque<>();
        final Deque<OffsetRange> ranges = new ArrayDeque<>();
        long fetchedBytes;

        /** Offsets below this were handed over or dropped, so reading one again needs a seek. */
        long passed = UNPLACED;

        /** Hands over the fetched records that are in the range, and drops those before it. False if one is refused. */
        boolean handOver(OffsetRange range, Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> takes) {
            while (!fetched.isEmpty() && fetched.getFirst().offset() <= range.getLastOffset()) {
                ConsumerRecord<ByteBuffer, ByteBuffer> record = fetched.removeFirst();
                fetchedBytes -= FetchedRecord.sizeOf(record);
                passed = record.offset() + 1;
                if (record.offset() >= range.getFirstOffset() && !takes.test(record)) {
                    return false;
                }
            }
            return true;
        }
    }

    private final KafkaConsumer<ByteBuffer, ByteBuffer> consumer;
    private final Map<TopicPartition, Cursor> cursors = new HashMap<>();

    /** A seek discards what was fetched, so up to this many records are read and dropped instead. */
    private final long longestSkip;

    private final long readAheadBytes;
    private final AtomicLong fetchedSinceBegin = new AtomicLong();

    RangeReader(ClusterClients clients, Logs.Fetches fetches) {
        boolean small = fetches == Logs.Fetches.SMALL;
        longestSkip = small ? 64 : 256;
        readAheadBytes = fetches == Logs.Fetches.LARGE ? READ_AHEAD_BYTES : 0;
        // A scan reports how far it came, so it must never give up on offsets that lie beyond the log's end.
        consumer = fetches == Logs.Fetches.ONCE
                ? clients.newConsumer("earliest", Map.of())
                : clients.newConsumer("none", small ? SMALL_FETCHES : SHORT_POLLS);
    }

    @Override
    public void read(
            String topic,
            List<OffsetRange> ranges,
            Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> takes,
            Runnable whileBlocked,
            BooleanSupplier enough) {
        Map<TopicPartition, Cursor> active = begin(topic, ranges);
        fetchedSinceBegin.set(0);
        Stall stall = new Stall(topic, whileBlocked);
        while (true) {
            active.forEach((partition, cursor) -> drain(partition, cursor, takes));
            if (enough.getAsBoolean() || active.values().stream().allMatch(cursor -> cursor.ranges.isEmpty())) {
                return;
            }
            stall.observe(
                    active.values().stream().mapToLong(cursor -> cursor.passed).sum());
            fetch(active);
        }
    }

    @Override
    public long fetchedBytes() {
        return fetchedSinceBegin.get();
    }

    @Override
    public void close() {
        ClusterClients.close(consumer);
    }

    private Map<TopicPartition, Cursor> begin(String topic, List<OffsetRange> ranges) {
        cursors.keySet().removeIf(partition -> !partition.topic().equals(topic));
        cursors.values().removeIf(cursor -> cursor.passed == UNPLACED);
        cursors.values().forEach(cursor -> cursor.ranges.clear());
        Map<TopicPartition, Cursor> active = new HashMap<>();
        for (OffsetRange range : ranges) {
            TopicPartition partition = new TopicPartition(topic, range.getPartition());
            Cursor cursor = cursors.computeIfAbsent(partition, unused -> new Cursor());
            cursor.ranges.add(range);
            active.put(partition, cursor);
        }
        if (cursors.values().stream().mapToLong(cursor -> cursor.fetchedBytes).sum() > 2 * READ_AHEAD_BYTES) {
            cursors.keySet().retainAll(active.keySet());
        }
        if (!consumer.assignment().equals(cursors.keySet())) {
            consumer.assign(cursors.keySet());
        }
        return active;
    }

    private void drain(
            TopicPartition partition, Cursor cursor, Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> takes) {
        for (OffsetRange range = cursor.ranges.peek(); range != null; range = cursor.ranges.peek()) {
            seekUnlessNear(partition, cursor, range.getFirstOffset());
            if (!cursor.handOver(range, takes)) {
                cursor.ranges.clear();
                return;
            }
            long position = consumer.position(partition);
            cursor.ranges.removeFirst();
            cursor.passed = Math.min(position, range.getLastOffset() + 1);
            if (position <= range.getLastOffset()) {
                long unfetched = Math.max(range.getFirstOffset(), position);
                cursor.ranges.addFirst(new OffsetRange(range.getPartition(), unfetched, range.getLastOffset(), 0));
                return;
            }
        }
    }

    private void seekUnlessNear(TopicPartition partition, Cursor cursor, long offset) {
        if (offset < cursor.passed || offset > consumer.position(partition) + longestSkip) {
            cursor.fetched.clear();
            cursor.fetchedBytes = 0;
            consumer.seek(partition, offset);
        }
    }

    private void fetch(Map<TopicPartition, Cursor> active) {
        List<TopicPartition> resting = new ArrayList<>();
        List<TopicPartition> reading = new ArrayList<>();
        cursors.forEach((partition, cursor) -> {
            boolean hungry = !cursor.ranges.isEmpty() || cursor.fetchedBytes < readAheadBytes / active.size();
            (active.containsKey(partition) && hungry ? reading : resting).add(partition);
        });
        consumer.pause(resting);
        consumer.resume(reading);
        try {
            ConsumerRecords<ByteBuffer, ByteBuffer> records = consumer.poll(ClusterClients.POLL);
            for (TopicPartition partition : records.partitions()) {
                Cursor cursor = Objects.requireNonNull(cursors.get(partition));
                long bytes = 0;
                for (ConsumerRecord<ByteBuffer, ByteBuffer> record : records.records(partition)) {
                    cursor.fetched.add(record);
                    bytes += FetchedRecord.sizeOf(record);
                }
                cursor.fetchedBytes += bytes;
                fetchedSinceBegin.addAndGet(bytes);
            }
        } catch (OffsetOutOfRangeException e) {
            skipWhatIsGone(e.offsetOutOfRangePartitions());
        }
    }

    private void skipWhatIsGone(Map<TopicPartition, Long> asked) {
        consumer.beginningOffsets(asked.keySet()).forEach((partition, start) -> {
            boolean beyondTheEnd = Objects.requireNonNull(asked.get(partition)) >= start;
            if (beyondTheEnd) {
                Cursor cursor = Objects.requireNonNull(cursors.get(partition));
                cursor.ranges.clear();
                cursor.passed = UNPLACED;
            }
            consumer.seek(partition, start);
        });
    }
}
