package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.ForwardValue;
import org.afluente.avro.OffsetRange;
import org.afluente.internal.runstore.section.ForwardSection;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Reads chosen forward passes at chosen stages. It fetches from their predicted offsets and checks every key; what is
 * not there is looked for in its whole part. Passes and stages ascend, without repeats. Threads take turns.
 */
public final class PassReader implements AutoCloseable {
    /** The largest batch that a publisher sends. Kafka serves whole batches, so it bounds what a small read wastes. */
    public static final int BATCH_BYTES = 128 << 10;

    /** From this many bytes of each partition on, large fetches waste less than they save. */
    private static final long LONG_READ_BYTES = 1 << 20;

    private final ClusterClients clients;
    private final RunReader reader;
    private final ForwardSection section;
    private final int stageCount;
    private final Map<RangeReader.Fetches, RangeReader> rangeReaders = new EnumMap<>(RangeReader.Fetches.class);
    private long passAfterLastRead = -1;
    private boolean closed;

    public PassReader(ClusterClients clients, RunReader reader) {
        this.clients = clients;
        this.reader = reader;
        section = reader.sections().forward();
        stageCount = reader.manifest().getStages().size();
    }

    /** Whether a read would start without waiting for a publisher. */
    public boolean isCommitted(long[] passes) {
        return byPart(passes).keySet().stream().allMatch(reader::isCommitted);
    }

    /**
     * What {@code decoder} makes of each vector, by pass and then stage. Fails if any has expired. A record is a view
     * of a whole fetch, so the decoder should not keep it.
     */
    public <T> List<T> whole(
            long[] passes, int[] stages, Function<FetchedRecord<ForwardKey, ForwardValue>, T> decoder) {
        return read(passes, stages, decoder, (part, wanted) -> reader.whole(Topic.FORWARD, part, wanted));
    }

    /** As {@link #whole}, but returns what is left. */
    public <T> List<T> surviving(
            long[] passes, int[] stages, Function<FetchedRecord<ForwardKey, ForwardValue>, T> decoder) {
        return read(passes, stages, decoder, (part, wanted) -> reader.surviving(Topic.FORWARD, part, wanted));
    }

    @Override
    public synchronized void close() {
        closed = true;
        rangeReaders.values().forEach(RangeReader::close);
    }

    private <T> List<T> read(
            long[] passes,
            int[] stages,
            Function<FetchedRecord<ForwardKey, ForwardValue>, T> decoder,
            BiFunction<Part, IntPredicate, List<FetchedRecord<ForwardKey, ForwardValue>>> search) {
        if (passes.length == 0 || stages.length == 0) {
            return List.of();
        }
        Map<Part, long[]> parts = byPart(passes);
        PassOffsets offsets = new PassOffsets(stageCount, stages);
        parts.forEach((part, its) -> offsets.add(part, reader.locate(part), its));
        PassTable<T> request = new PassTable<>(passes, stages, decoder);
        fetch(offsets.ranges(), request);
        parts.forEach((part, its) -> {
            if (request.lacksAnyOf(its)) {
                Part stretch = part.stretch(its[0] * stageCount, (its[its.length - 1] + 1) * stageCount);
                search.apply(stretch, stage -> request.columnOfStage[stage] >= 0)
                        .forEach(request::offer);
            }
        });
        request.found.removeIf(Objects::isNull);
        return request.found;
    }

    private synchronized void fetch(List<OffsetRange> ranges, PassTable<?> request) {
        if (closed) {
            throw new IllegalStateException("run " + reader.id() + " is closed");
        }
        boolean continues = request.passes[0] == passAfterLastRead;
        passAfterLastRead = request.passes[request.passes.length - 1] + 1;
        RangeReader.Fetches size = continues || isLong(ranges) ? RangeReader.Fetches.LARGE : RangeReader.Fetches.SMALL;
        rangeReaders
                .computeIfAbsent(size, unused -> new RangeReader(clients, size))
                .readUntil(clients.name(Topic.FORWARD), ranges, request::offer, () -> request.missing == 0);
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
        return offsets * section.recordBytes() >= LONG_READ_BYTES * partitions;
    }

    private Map<Part, long[]> byPart(long[] passes) {
        Map<Part, long[]> parts = new LinkedHashMap<>();
        int end = 0;
        while (end < passes.length) {
            int first = end;
            Part part = section.partHolding(passes[first] * stageCount);
            do {
                end++;
            } while (end < passes.length && passes[end] * stageCount < part.end());
            parts.put(part, Arrays.copyOfRange(passes, first, end));
        }
        return parts;
    }

    /** A table of passes by stages, which fills as the records come. */
    private final class PassTable<T> {
        final long[] passes;
        final int[] columnOfStage = new int[stageCount];
        final List<T> found;
        int missing;
        private final int columns;
        private final Function<FetchedRecord<ForwardKey, ForwardValue>, T> decoder;
        private final Codec<ForwardKey> keys = clients.codecs().keys(Topic.FORWARD);
        private final Codec<ForwardValue> values = clients.codecs().values(Topic.FORWARD);

        PassTable(long[] passes, int[] stages, Function<FetchedRecord<ForwardKey, ForwardValue>, T> decoder) {
            this.passes = passes;
            this.decoder = decoder;
            columns = stages.length;
            Arrays.setAll(columnOfStage, stage -> Arrays.binarySearch(stages, stage));
            missing = Math.multiplyExact(passes.length, columns);
            found = new ArrayList<>(Collections.nCopies(missing, null));
        }

        void offer(ConsumerRecord<ByteBuffer, ByteBuffer> raw) {
            ForwardKey key = FetchedRecord.keyOrNull(keys, raw);
            if (key != null) {
                offer(new FetchedRecord<>(key, raw, values));
            }
        }

        void offer(FetchedRecord<ForwardKey, ForwardValue> record) {
            long number = section.numberOf(record.key());
            if (number == Section.FOREIGN) {
                return;
            }
            int row = Arrays.binarySearch(passes, number / stageCount);
            int column = columnOfStage[record.key().getStagePosition()];
            if (row >= 0 && column >= 0 && found.get(row * columns + column) == null) {
                found.set(row * columns + column, decoder.apply(record));
                missing--;
            }
        }

        /** {@code some} are consecutive rows. */
        boolean lacksAnyOf(long[] some) {
            int row = Arrays.binarySearch(passes, some[0]);
            return missing > 0
                    && found.subList(row * columns, (row + some.length) * columns)
                            .contains(null);
        }
    }
}
