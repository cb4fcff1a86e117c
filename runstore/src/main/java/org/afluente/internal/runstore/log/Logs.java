package org.afluente.internal.runstore.log;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.afluente.avro.OffsetRange;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** All that the rules of stored runs ask of a cluster. It only reads, and decides nothing. */
public interface Logs {
    /** How much a reader fetches beyond what it is asked for. */
    enum Fetches {
        /** For reading on and on. */
        LARGE,
        /** As {@link #LARGE}, with two consumers, whose two threads call back at the same time. */
        SPLIT,
        /** For jumping about. */
        SMALL,
        /** For a reader that is used once. */
        ONCE
    }

    /** Reads offset ranges. For one thread. */
    interface Ranges extends AutoCloseable {
        /**
         * Hands over the committed records that are left in the ranges, until the caller has had {@code enough}.
         *
         * @param ranges ascending within each partition, without overlap
         * @param takes returns false to end the reading of that record's partition
         * @param whileBlocked runs every second that nothing comes
         */
        void read(
                String topic,
                List<OffsetRange> ranges,
                Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> takes,
                Runnable whileBlocked,
                BooleanSupplier enough);

        /** The bytes that the current read has fetched. */
        long fetchedBytes();

        @Override
        void close();
    }

    /** Follows whole topics. If a handler throws, the next call starts with that record. For one thread. */
    interface Tail extends AutoCloseable {
        /**
         * Reads all that was committed before the call. It waits for transactions that are open now, because a commit can
         * lie behind one of them, and runs {@code whileBlocked} every second of that wait.
         */
        void catchUp(Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler, Runnable whileBlocked);

        /** Reads as far as the first open transaction, and of each partition at most the last so many {@code offsets}. */
        void catchUpSettled(long offsets, Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler);

        /** Reads what arrives within one short poll. New partitions are noticed within a second. */
        void poll(Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler);

        @Override
        void close();
    }

    ClusterSettings settings();

    <K extends SpecificRecord> Codec<K> keys(Topic<K, ?> topic);

    <V extends SpecificRecord> Codec<V> values(Topic<?, V> topic);

    RetainedOffsets retained(List<? extends Topic<?, ?>> topics);

    /** The stretches, cut short where an open transaction would hold up the reading. */
    List<OffsetRange> settled(String topic, List<OffsetRange> stretches);

    Ranges ranges(Fetches fetches);

    Tail tail(List<? extends Topic<?, ?>> topics);

    /** The topic's name in Kafka, with the prefix. */
    default String name(Topic<?, ?> topic) {
        return settings().name(topic);
    }

    /**
     * Reads each committed record of the stretches once, as {@link Ranges#read} does.
     *
     * @param stretches in any order; they may overlap or be empty
     * @return for each partition that was read, the offset of the record that was refused, or the one after its stretches
     */
    default Map<Integer, Long> scan(
            String topic,
            List<OffsetRange> stretches,
            Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> takes,
            Runnable whileBlocked) {
        List<OffsetRange> ranges = OffsetRanges.joined(stretches);
        Map<Integer, Long> stops = new HashMap<>();
        if (ranges.isEmpty()) {
            return stops;
        }
        ranges.forEach(range -> stops.put(range.getPartition(), range.getLastOffset() + 1));
        Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> noteRefusal = record -> {
            stops.put(record.partition(), record.offset());
            return false;
        };
        try (Ranges reader = ranges(Fetches.ONCE)) {
            reader.read(topic, ranges, takes.or(noteRefusal), whileBlocked, () -> false);
        }
        return stops;
    }

    /** As {@link #scan}, as far as no open transaction holds it up. */
    default Map<Integer, Long> scanSettled(
            Topic<?, ?> topic, List<OffsetRange> stretches, Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> takes) {
        return scan(name(topic), settled(name(topic), stretches), takes, () -> {});
    }
}
