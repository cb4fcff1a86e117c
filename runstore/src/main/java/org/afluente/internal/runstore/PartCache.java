package org.afluente.internal.runstore;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;

/**
 * Random access to one section of a run. It keeps the most recently used slices: a slice is a part, or a stretch of one,
 * on one partition. For one thread.
 */
public final class PartCache<K extends SpecificRecord, V extends SpecificRecord> {
    private static final long CAPACITY_BYTES = 64 << 20;

    private record SliceKey(Part stretch, int partition) {}

    private record Slice<K, V>(long[] numbers, List<FetchedRecord<K, V>> records, long bytes) {}

    private final RunReader reader;
    private final Topic<K, V> topic;
    private final Section<K> section;
    private final int stageCount;
    private final Map<SliceKey, Slice<K, V>> slices = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Integer, Long> lastPassByPartition = new HashMap<>();
    private long bytes;

    public PartCache(RunReader reader, Topic<K, V> topic) {
        this.reader = reader;
        this.topic = topic;
        section = reader.sections().on(topic);
        stageCount = reader.manifest().getStages().size();
    }

    public FetchedRecord<K, V> get(long number) {
        Part part = section.partHolding(number);
        int partitions = reader.locate(part).getPartitions();
        int partition = StagePartitioner.partition(section.stageOf(number), partitions);
        SliceKey key =
                new SliceKey(topic.equals(Topic.FORWARD) ? forwardStretch(part, partition, number) : part, partition);
        Slice<K, V> slice = slices.get(key);
        if (slice == null) {
            slice = fetch(key.stretch.numbers(stage -> StagePartitioner.partition(stage, partitions) == partition));
            makeRoom(slice.bytes());
            slices.put(key, slice);
        }
        return slice.records().get(Arrays.binarySearch(slice.numbers(), number));
    }

    /** One pass, unless the caller has moved to it from its neighbour and so is walking through the run. */
    private Part forwardStretch(Part part, int partition, long number) {
        long pass = number / stageCount;
        Long lastPass = lastPassByPartition.put(partition, pass);
        Part onePass = part.stretch(pass * stageCount, (pass + 1) * stageCount);
        boolean walks = lastPass != null && Math.abs(pass - lastPass) == 1;
        return slices.containsKey(new SliceKey(part, partition))
                        || (walks && !slices.containsKey(new SliceKey(onePass, partition)))
                ? part
                : onePass;
    }

    private Slice<K, V> fetch(long[] numbers) {
        List<FetchedRecord<K, V>> records = reader.read(topic, numbers, FetchedRecord::detached);
        return new Slice<>(
                numbers,
                records,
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
