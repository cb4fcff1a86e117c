package org.afluente.internal.runstore.index;

import java.util.BitSet;
import java.util.List;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.log.OffsetRanges;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;

/** What a search has found of one part. */
public final class FoundPart {
    private final Part part;
    private final PartValue nowhere;
    private final BitSet present = new BitSet();
    private final OffsetRanges ranges;

    /** The partition counts that would have put each record where it is. */
    private final BitSet counts = new BitSet();

    FoundPart(Part part, PartValue nowhere) {
        this.part = part;
        this.nowhere = nowhere;
        ranges = OffsetRanges.amongOthers(part.topic());
        counts.set(1, nowhere.getPartitions() + 1);
    }

    /** False for a second copy, which is left out. Offsets must ascend within each partition. */
    boolean add(long number, int partition, long offset) {
        int index = (int) (number - part.first());
        if (present.get(index)) {
            return false;
        }
        present.set(index);
        ranges.add(partition, offset);
        if (part.topic().kind() == Topic.Kind.BY_STAGE) {
            int stage = part.section().stageOf(number);
            for (int count = counts.nextSetBit(1); count > 0; count = counts.nextSetBit(count + 1)) {
                counts.set(count, StagePartitioner.partition(stage, count) == partition);
            }
        }
        return true;
    }

    /** By their index in the part. */
    public BitSet present() {
        return (BitSet) present.clone();
    }

    public boolean isWhole() {
        return present.cardinality() == part.size();
    }

    public boolean isEmpty() {
        return present.isEmpty();
    }

    /** Its partition count is the highest that fits every record, or the topic's if none does. */
    public PartValue location() {
        int partitions = counts.isEmpty() ? nowhere.getPartitions() : counts.length() - 1;
        return ranges.addedTo(new PartValue(nowhere.getTopicId(), partitions, List.of()));
    }

    /** Whether the part is whole, and lies where this entry says. */
    public boolean confirms(PartValue entry) {
        return isWhole()
                && location().getRanges().stream()
                        .allMatch(range -> lists(entry, range.getPartition(), range.getFirstOffset())
                                && lists(entry, range.getPartition(), range.getLastOffset()));
    }

    private static boolean lists(PartValue entry, int partition, long offset) {
        return entry.getRanges().stream()
                .anyMatch(range -> range.getPartition() == partition
                        && range.getFirstOffset() <= offset
                        && offset <= range.getLastOffset());
    }
}
