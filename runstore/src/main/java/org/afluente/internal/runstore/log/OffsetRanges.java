package org.afluente.internal.runstore.log;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.schemas.kafka.Topic;

/** Gathers offsets into the ranges that the parts topic stores. */
public final class OffsetRanges {
    // After a gap of this many offsets a new range starts, so that readers can skip the other runs' records in it.
    private static final int LONGEST_GAP = 4_096;
    private static final Comparator<OffsetRange> IN_ORDER =
            Comparator.comparingInt(OffsetRange::getPartition).thenComparingLong(OffsetRange::getFirstOffset);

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

    /** The same offsets, by partition and offset, in ranges that neither overlap nor touch. */
    public static List<OffsetRange> joined(List<OffsetRange> ranges) {
        return new OffsetRanges(1).addAll(ranges).all;
    }

    /** The ranges without what lies before an offset of each partition. Some may be empty then. */
    public static List<OffsetRange> from(List<OffsetRange> ranges, IntToLongFunction first) {
        return within(ranges, first, partition -> Long.MAX_VALUE);
    }

    /** As {@link #from}, for what lies before the offsets. */
    public static List<OffsetRange> before(List<OffsetRange> ranges, IntToLongFunction end) {
        return within(ranges, partition -> 0, end);
    }

    private static List<OffsetRange> within(List<OffsetRange> ranges, IntToLongFunction first, IntToLongFunction end) {
        return ranges.stream()
                .map(range -> new OffsetRange(
                        range.getPartition(),
                        Math.max(range.getFirstOffset(), first.applyAsLong(range.getPartition())),
                        Math.min(range.getLastOffset(), end.applyAsLong(range.getPartition()) - 1),
                        0))
                .toList();
    }

    public void add(int partition, long offset) {
        add(partition, offset, offset, 1);
    }

    /** Takes in ranges that come in any order. */
    public OffsetRanges addAll(List<OffsetRange> ranges) {
        ranges.stream()
                .filter(range -> range.getFirstOffset() <= range.getLastOffset())
                .sorted(IN_ORDER)
                .forEach(range ->
                        add(range.getPartition(), range.getFirstOffset(), range.getLastOffset(), range.getRecords()));
        return this;
    }

    private void add(int partition, long first, long last, long records) {
        OffsetRange range = latest.get(partition);
        if (range == null || first - range.getLastOffset() > longestGap) {
            range = new OffsetRange(partition, first, last, 0);
            latest.put(partition, range);
            all.add(range);
        }
        range.setFirstOffset(Math.min(range.getFirstOffset(), first));
        range.setLastOffset(Math.max(range.getLastOffset(), last));
        range.setRecords((int) Math.min(Integer.MAX_VALUE, range.getRecords() + records));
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
        ranges.sort(IN_ORDER);
        return new PartValue(location.getTopicId(), location.getPartitions(), ranges);
    }
}
