package org.afluente.internal.runstore;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;

/** Random access to one section of a run. It keeps the most recently used slices: a slice is a part, or a stretch of one, on one partition. */
public final class PartCache<K extends SpecificRecord, V extends SpecificRecord> {
    private static final long CAPACITY_BYTES = 64 << 20;

    private record SliceKey(Part stretch, int partition) {}

    private record Slice<K, V>(long[] numbers, List<FetchedRecord<K, V>> records, long bytes) {}

    private final RunReader reader;
    private final Topic<K, V> topic;
    private final Section<K> section;
    private final Map<SliceKey, Slice<K, V>> slices = new LinkedHashMap<>(16, 0.75f, true);
    private long bytes;

    public PartCache(RunReader reader, Topic<K, V> topic) {
        this.reader = reader;
        this.topic = topic;
        section = reader.sections().on(topic);
    }

    public FetchedRecord<K, V> get(long number) {
        Part part = section.partHolding(number);
        int partitions = reader.locate(part).getPartitions();
        int partition = StagePartitioner.partition(section.stageOf(number), partitions);
        return get(
                number,
                part,
                partition,
                () -> reader.whole(topic, part, stage -> StagePartitioner.partition(stage, partitions) == partition));
    }

    boolean holds(Part stretch, int partition) {
        return slices.containsKey(new SliceKey(stretch, partition));
    }

    /** The record from this slice, whose records {@code fetch} gives in order if it is not kept. */
    FetchedRecord<K, V> get(long number, Part stretch, int partition, Supplier<List<FetchedRecord<K, V>>> fetch) {
        SliceKey key = new SliceKey(stretch, partition);
        Slice<K, V> slice = slices.get(key);
        if (slice == null) {
            slice = slice(fetch.get());
            makeRoom(slice.bytes());
            slices.put(key, slice);
        }
        return slice.records().get(Arrays.binarySearch(slice.numbers(), number));
    }

    private Slice<K, V> slice(List<FetchedRecord<K, V>> records) {
        return new Slice<>(
                records.stream()
                        .map(FetchedRecord::key)
                        .mapToLong(section::numberOf)
                        .toArray(),
                records.stream().map(FetchedRecord::detached).toList(),
                records.stream()
                        .map(FetchedRecord::raw)
                        .mapToLong(FetchedRecord::sizeOf)
                        .sum());
    }

    private void makeRoom(long more) {
        bytes += more;
        for (Iterator<Slice<K, V>> oldest = slices.values().iterator(); bytes > CAPACITY_BYTES && oldest.hasNext(); ) {
            bytes -= oldest.next().bytes();
            oldest.remove();
        }
    }
}
