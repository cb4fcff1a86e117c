package org.afluente.internal.runstore.index;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.admin.TopicDescription;

/** Gathers the offsets of a part's records into the ranges that the parts topic stores. */
public final class OffsetRanges {
    // After a gap of this many offsets a new range starts, so that readers can skip the other runs' records in it.
    private static final int LONGEST_GAP = 4_096;

    private final long longestGap;
    private final Map<Integer, OffsetRange> latest = new HashMap<>();
    private final List<OffsetRange> all = new ArrayList<>();

    /** An offset more than {@code longestGap} past its partition's range starts a new range. */
    public OffsetRanges(long longestGap) {
        this.longestGap = longestGap;
    }

    /** For records that lie among others. On a compacted topic the ranges take in nothing else, such as a tombstone. */
    public static OffsetRanges amongOthers(Topic<?, ?> topic) {
        return new OffsetRanges(topic.kind() == Topic.Kind.COMPACTED ? 1 : LONGEST_GAP);
    }

    public static long records(PartValue location) {
        return location.getRanges().stream().mapToLong(OffsetRange::getRecords).sum();
    }

    /** The location of a part that has no record on the topic yet. */
    public static PartValue none(TopicDescription topic) {
        return new PartValue(topic.topicId().toString(), topic.partitions().size(), List.of());
    }

    public void add(int partition, long offset) {
        OffsetRange range = latest.get(partition);
        if (range == null || offset - range.getLastOffset() > longestGap) {
            range = new OffsetRange(partition, offset, offset, 0);
            latest.put(partition, range);
            all.add(range);
        }
        range.setFirstOffset(Math.min(range.getFirstOffset(), offset));
        range.setLastOffset(Math.max(range.getLastOffset(), offset));
        range.setRecords(range.getRecords() + 1);
    }

    /** Takes in a range that starts no earlier than those of its partition before it. */
    public void add(OffsetRange more) {
        add(more.getPartition(), more.getFirstOffset());
        OffsetRange range = Objects.requireNonNull(latest.get(more.getPartition()));
        range.setLastOffset(Math.max(range.getLastOffset(), more.getLastOffset()));
        range.setRecords((int) Math.min(Integer.MAX_VALUE, range.getRecords() - 1L + more.getRecords()));
    }

    /** Copies, which later offsets do not change. */
    public List<OffsetRange> ranges() {
        return all.stream()
                .map(range -> new OffsetRange(
                        range.getPartition(), range.getFirstOffset(), range.getLastOffset(), range.getRecords()))
                .toList();
    }

    public PartValue addedTo(PartValue location) {
        List<OffsetRange> ranges = new ArrayList<>(location.getRanges());
        ranges.addAll(ranges());
        ranges.sort(Comparator.comparingInt(OffsetRange::getPartition).thenComparingLong(OffsetRange::getFirstOffset));
        return new PartValue(location.getTopicId(), location.getPartitions(), ranges);
    }
}
