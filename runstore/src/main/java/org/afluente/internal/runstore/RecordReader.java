package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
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
    /** From this many bytes of each partition on, large fetches waste less than they save. */
    private static final long LONG_READ_BYTES = 1 << 20;

    // A kept record keeps its whole fetch in memory, other runs' records included. Past this many bytes, it is copied.
    private static final long PINNED_BYTES = 48 << 20;

    /** Forward vectors have consumers of their own, so that a look at another topic does not cost what they read ahead. */
    private record Consumers(boolean ofForward, RangeReader.Fetches fetches) {}

    private final ClusterClients clients;
    private final RunReader run;
    private final int stageCount;
    private final long vectorBytes;
    private final Map<Consumers, RangeReader> rangeReaders = new HashMap<>();
    private long passAfterLastRead = -1;
    private boolean closed;

    RecordReader(ClusterClients clients, RunReader run) {
        this.clients = clients;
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
        rangeReaders.values().forEach(RangeReader::close);
    }

    private synchronized void readPredicted(List<OffsetRange> ranges, boolean wholePart, Request<?, ?, ?> request) {
        boolean continues = request.numbers[0] / stageCount == passAfterLastRead;
        passAfterLastRead = request.numbers[request.numbers.length - 1] / stageCount + 1;
        RangeReader source = rangeReader(
                Topic.FORWARD,
                wholePart || continues || isLong(ranges) ? RangeReader.Fetches.LARGE : RangeReader.Fetches.SMALL);
        source.readUntil(
                clients.name(Topic.FORWARD),
                ranges,
                record -> request.offer(record, source),
                () -> request.missing == 0);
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
        List<UnaryOperator<PartValue>> places =
                List.of(none -> run.locate(part), tried -> run.locateAgain(part), tried -> run.search(part, tried));
        PartValue tried = new PartValue();
        for (UnaryOperator<PartValue> place : places) {
            if (request.lacksAnyOf(own)) {
                PartValue location = place.apply(tried);
                if (!location.equals(tried)) {
                    readAt(part, location, own, request);
                }
                tried = location;
            }
        }
        if (request.lacksAnyOf(own)) {
            throw UnreadableRunException.expired(run.id(), clients.name(part.topic()));
        }
    }

    /** The partitions of the wanted stages come first. The others matter if partitions were added within the part. */
    private void readAt(Part part, PartValue location, long[] own, Request<?, ?, ?> request) {
        BitSet likely = new BitSet();
        if (part.topic().kind() == Topic.Kind.BY_STAGE) {
            for (long number : own) {
                likely.set(StagePartitioner.partition(part.section().stageOf(number), location.getPartitions()));
            }
        }
        for (boolean wanted : new boolean[] {true, false}) {
            List<OffsetRange> ranges = location.getRanges().stream()
                    .filter(range -> likely.get(range.getPartition()) == wanted)
                    .toList();
            if (!ranges.isEmpty() && request.lacksAnyOf(own)) {
                readRanges(part.topic(), location, ranges, request);
            }
        }
    }

    /** Gives up on ranges that the log no longer reaches, for which a fetch would wait for ever. */
    private synchronized void readRanges(
            Topic<?, ?> topic, PartValue location, List<OffsetRange> ranges, Request<?, ?, ?> request) {
        RangeReader source = rangeReader(topic, RangeReader.Fetches.LARGE);
        try {
            source.read(clients.name(topic), ranges, record -> request.offer(record, source), () -> {
                if (!new RetainedOffsets(clients, List.of(topic)).reaches(topic, location)) {
                    throw UnreadableRunException.expired(run.id(), clients.name(topic));
                }
            });
        } catch (UnreadableRunException gone) {
            // The caller finds records missing, and looks for them elsewhere.
        }
    }

    private RangeReader rangeReader(Topic<?, ?> topic, RangeReader.Fetches fetches) {
        if (closed) {
            throw new IllegalStateException("run " + run.id() + " is closed");
        }
        return rangeReaders.computeIfAbsent(
                new Consumers(topic.equals(Topic.FORWARD), fetches), unused -> new RangeReader(clients, fetches));
    }

    /** A place for each wanted record, which fills as they come. */
    private final class Request<K extends SpecificRecord, V extends SpecificRecord, T> {
        final long[] numbers;
        final List<T> found;
        int missing;

        private final Section<K> section;
        private final Codec<K> keys;
        private final Codec<V> values;
        private final Function<FetchedRecord<K, V>, T> decoder;

        Request(Topic<K, V> topic, long[] numbers, Function<FetchedRecord<K, V>, T> decoder) {
            this.numbers = numbers;
            this.decoder = decoder;
            section = run.sections().on(topic);
            keys = clients.codecs().keys(topic);
            values = clients.codecs().values(topic);
            missing = numbers.length;
            found = new ArrayList<>(Collections.nCopies(missing, null));
        }

        void offer(ConsumerRecord<ByteBuffer, ByteBuffer> raw, RangeReader source) {
            K key = FetchedRecord.keyOrNull(keys, raw);
            int index = indexOf(section.numberOf(key));
            if (key != null && index >= 0 && found.get(index) == null && raw.value() != null) {
                FetchedRecord<K, V> record = new FetchedRecord<>(key, raw, values);
                found.set(index, decoder.apply(source.fetchedSinceBegin() > PINNED_BYTES ? record.detached() : record));
                missing--;
            }
        }

        /** {@code some} follow each other in the request. */
        boolean lacksAnyOf(long[] some) {
            int first = indexOf(some[0]);
            return missing > 0 && found.subList(first, first + some.length).contains(null);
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
