package org.afluente.internal.runstore;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;

/** Random access to one topic of a run, through the slices (a part on one partition) that were used last. */
public final class PartCache<K extends SpecificRecord, V extends SpecificRecord> {
    private static final long CAPACITY_BYTES = 64 << 20;

    private record SliceKey(long part, int partition) {}

    private record Slice<K, V>(long[] numbers, List<FetchedRecord<K, V>> records, long bytes) {}

    private final RunReader reader;
    private final Topic<K, V> topic;
    private final Map<SliceKey, Slice<K, V>> slices = new LinkedHashMap<>(16, 0.75f, true);
    private long bytes;

    public PartCache(RunReader reader, Topic<K, V> topic) {
        this.reader = reader;
        this.topic = topic;
    }

    public FetchedRecord<K, V> get(long number) {
        Part part = Part.holding(reader.manifest(), topic, number);
        int partitions = reader.locate(part).getPartitions();
        int partition = StagePartitioner.partition(reader.order().stageOf(topic, number), partitions);
        SliceKey key = new SliceKey(part.index(), partition);
        Slice<K, V> slice = slices.get(key);
        if (slice == null) {
            List<FetchedRecord<K, V>> records =
                    reader
                            .whole(topic, part, stage -> StagePartitioner.partition(stage, partitions) == partition)
                            .stream()
                            .map(FetchedRecord::detached)
                            .toList();
            slice = new Slice<>(
                    records.stream()
                            .mapToLong(record -> reader.order().numberOf(record.key()))
                            .toArray(),
                    records,
                    records.stream()
                            .mapToLong(record -> FetchedRecord.sizeOf(record.raw()))
                            .sum());
            makeRoom(slice.bytes());
            slices.put(key, slice);
        }
        return slice.records().get(Arrays.binarySearch(slice.numbers(), number));
    }

    private void makeRoom(long more) {
        bytes += more;
        for (Iterator<Slice<K, V>> oldest = slices.values().iterator(); bytes > CAPACITY_BYTES && oldest.hasNext(); ) {
            bytes -= oldest.next().bytes();
            oldest.remove();
        }
    }
}
