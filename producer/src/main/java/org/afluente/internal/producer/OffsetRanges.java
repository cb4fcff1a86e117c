package org.afluente.internal.producer;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.apache.kafka.clients.admin.TopicDescription;

/** Gathers the offsets of a part's records into the ranges that the parts topic stores. */
final class OffsetRanges {
    private final long longestGap;
    private final Map<Integer, OffsetRange> latest = new HashMap<>();
    private final List<OffsetRange> all = new ArrayList<>();

    /** An offset more than {@code longestGap} past its partition's range starts a new range. */
    OffsetRanges(long longestGap) {
        this.longestGap = longestGap;
    }

    /** The location of a part that has no record on the topic yet. */
    static PartValue none(TopicDescription topic) {
        return new PartValue(topic.topicId().toString(), topic.partitions().size(), List.of());
    }

    void add(int partition, long offset) {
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

    PartValue addedTo(PartValue location) {
        List<OffsetRange> ranges = new ArrayList<>(location.getRanges());
        ranges.addAll(all);
        ranges.sort(Comparator.comparingInt(OffsetRange::getPartition).thenComparingLong(OffsetRange::getFirstOffset));
        return new PartValue(location.getTopicId(), location.getPartitions(), ranges);
    }
}
