package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Fetches a run's records by their numbers, checks every key, and gives all that were asked for or fails. Every read of
 * a run's parts comes here. Threads take turns.
 */
final class RecordReader implements AutoCloseable {
    /** A read of this many bytes of each partition takes large fetches. */
    private static final long LONG_READ_BYTES = 512 << 10;

    // A kept record keeps its whole fetch in memory, other runs' records included. Past this many bytes, it is copied.
    private static final long PINNED_BYTES = 48 << 20;

    /** Forward vectors have consumers of their own, so that a look at another topic does not cost what they read ahead. */
    private record Consumers(boolean ofForward, Logs.Fetches fetches) {
        Logs.Fetches kind() {
            return ofForward && fetches == Logs.Fetches.LARGE ? Logs.Fetches.SPLIT : fetches;
        }
    }

    private final Logs logs;
    private final RunReader run;
    private final int stageCount;
    private final long vectorBytes;
    private final Map<Consumers, Logs.Ranges> rangeReaders = new HashMap<>();
    private long passAfterLastRead = -1;
    private boolean closed;

    RecordReader(Logs logs, RunReader run) {
        this.logs = logs;
        this.run = run;
        stageCount = run.manifest().getStages().size();
        vectorBytes = run.sections().forward().recordBytes();
    }

    /** See {@link RunReader#read}. */
    <K extends SpecificRecord, V extends SpecificRecord, T> List<T> read(
            Topic<K, V> topic, long[] numbers, Function<FetchedRecord<K, V>, T> decoder) {
        Request<K, V, T> request = new Request<>(topic, numbers, decoder);
        Map<Part, long[]> parts = run.sections().on(topic).byPart(numbers);
        if (topic.equals(Topic.FORWARD) && numbers.length > 0) {
            PassOffsets offsets = new PassOffsets(stageCount);
            parts.forEach((part, own) -> offsets.add(part, run.locate(part), own));
            boolean wholePart = parts.entrySet().stream()
                    .anyMatch(own -> own.getValue().length == own.getKey().size());
            readPredicted(offsets.ranges(), wholePart, request);
        }
        parts.forEach((part, own) -> complete(part, own, request));
        return request.found;
    }

    @Override
    public synchronized void close() {
        closed = true;
        rangeReaders.values().forEach(Logs.Ranges::close);
    }

    private synchronized void readPredicted(List<OffsetRange> ranges, boolean wholePart, Request<?, ?, ?> request) {
        boolean continues = request.numbers[0] / stageCount == passAfterLastRead;
        passAfterLastRead = request.numbers[request.numbers.length - 1] / stageCount + 1;
        boolean large = wholePart || continues || isLong(ranges);
        // A prediction is only a guess, so it is given up as soon as nothing comes.
        fetch(ranges, large ? Logs.Fetches.LARGE : Logs.Fetches.SMALL, request, () -> true);
    }

    private boolean isLong(List<OffsetRange> ranges) {
        long offsets = 0;
        int partitions = 0;
        OffsetRange previous = null;
        for (OffsetRange range : ranges) {
            if (previous == null || previous.getPartition() != range.getPartition()) {
                partitions++;
            } else {
                // A short gap is read and dropped.
                offsets += Math.min(range.getFirstOffset() - previous.getLastOffset() - 1, stageCount);
            }
            offsets += range.getLastOffset() - range.getFirstOffset() + 1;
            previous = range;
        }
        return offsets * vectorBytes >= LONG_READ_BYTES * partitions;
    }

    /** Looks where the index says, then where a fresh index says, and then by key. */
    private void complete(Part part, long[] own, Request<?, ?, ?> request) {
        if (request.hasAll(own)) {
            return;
        }
        PartValue indexed = run.locate(part);
        if (readAt(part, indexed, own, request)) {
            return;
        }
        PartValue fresh = run.locateAgain(part);
        if (!fresh.equals(indexed) && readAt(part, fresh, own, request)) {
            return;
        }
        PartValue found = run.search(part, fresh);
        if (found.equals(fresh) || !readAt(part, found, own, request)) {
            throw UnreadableRunException.expired(run.id(), logs.name(part.topic()));
        }
    }

    /**
     * Returns whether all of {@code own} are found. The partitions of their stages come first. The others matter if
     * partitions were added within the part.
     */
    private boolean readAt(Part part, PartValue location, long[] own, Request<?, ?, ?> request) {
        BitSet likely = new BitSet();
        if (part.topic().kind() == Topic.Kind.BY_STAGE) {
            for (long number : own) {
                likely.set(StagePartitioner.partition(part.section().stageOf(number), location.getPartitions()));
            }
        }
        Map<Boolean, List<OffsetRange>> byLikelihood = location.getRanges().stream()
                .collect(Collectors.partitioningBy(range -> likely.get(range.getPartition())));
        // A fetch would wait for ever for ranges that the log no longer reaches.
        BooleanSupplier gone = () -> !logs.retained(List.of(part.topic())).reaches(part.topic(), location);
        fetch(byLikelihood.getOrDefault(true, List.of()), Logs.Fetches.LARGE, request, gone);
        if (!request.hasAll(own)) {
            fetch(byLikelihood.getOrDefault(false, List.of()), Logs.Fetches.LARGE, request, gone);
        }
        return request.hasAll(own);
    }

    /** Offers the ranges' records to the request. {@code givesUp} is asked every second that nothing comes. */
    private synchronized void fetch(
            List<OffsetRange> ranges, Logs.Fetches fetches, Request<?, ?, ?> request, BooleanSupplier givesUp) {
        if (closed) {
            throw new IllegalStateException("run " + run.id() + " is closed");
        }
        if (ranges.isEmpty()) {
            return;
        }
        Topic<?, ?> topic = request.section.kind.topic;
        Logs.Ranges source = rangeReaders.computeIfAbsent(
                new Consumers(topic.equals(Topic.FORWARD), fetches), consumers -> logs.ranges(consumers.kind()));
        AtomicBoolean givenUp = new AtomicBoolean();
        source.read(
                logs.name(topic),
                ranges,
                record -> request.offer(record, source),
                () -> givenUp.set(givesUp.getAsBoolean()),
                () -> givenUp.get() || request.isComplete());
    }

    /** A place for each wanted record, which fills as they come. Two threads may offer records at once. */
    private final class Request<K extends SpecificRecord, V extends SpecificRecord, T> {
        final long[] numbers;
        final List<T> found;

        final Section<K> section;
        private final AtomicIntegerArray claimed;
        private final LongAdder filled = new LongAdder();
        private final Codec<K> keys;
        private final Codec<V> values;
        private final Function<FetchedRecord<K, V>, T> decoder;

        Request(Topic<K, V> topic, long[] numbers, Function<FetchedRecord<K, V>, T> decoder) {
            this.numbers = numbers;
            this.decoder = decoder;
            section = run.sections().on(topic);
            keys = logs.keys(topic);
            values = logs.values(topic);
            claimed = new AtomicIntegerArray(numbers.length);
            found = new ArrayList<>(Collections.nCopies(numbers.length, null));
        }

        /** Always true: any record may lie among the wanted ones. */
        boolean offer(ConsumerRecord<ByteBuffer, ByteBuffer> raw, Logs.Ranges source) {
            K key = Undecoded.keyOrNull(keys, raw);
            int index = indexOf(section.numberOf(key));
            if (key != null && index >= 0 && raw.value() != null && claimed.compareAndSet(index, 0, 1)) {
                FetchedRecord<K, V> record = new FetchedRecord<>(key, raw, values);
                found.set(index, decoder.apply(source.fetchedBytes() > PINNED_BYTES ? record.detached() : record));
                filled.increment();
            }
            return true;
        }

        boolean isComplete() {
            return filled.sum() == numbers.length;
        }

        /** {@code some} follow each other in the request. */
        boolean hasAll(long[] some) {
            int first = indexOf(some[0]);
            return isComplete() || !found.subList(first, first + some.length).contains(null);
        }

        /** Negative if the record is not wanted. Most requests have no holes, and need no search. */
        private int indexOf(long number) {
            long guess = number - numbers[0];
            return guess >= 0 && guess < numbers.length && numbers[(int) guess] == number
                    ? (int) guess
                    : Arrays.binarySearch(numbers, number);
        }
    }
}
