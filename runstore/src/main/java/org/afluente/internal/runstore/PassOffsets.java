package org.afluente.internal.runstore;

import java.util.ArrayList;
import java.util.List;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.log.OffsetRanges;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.jspecify.annotations.Nullable;

/**
 * Predicts the offsets of forward vectors from the index. A publisher sends a part in order, so each of the part's
 * earlier records on a partition takes an offset before a vector, and each later one an offset after it. Other writers'
 * records, and aborted ones, widen the prediction by their number.
 */
final class PassOffsets {
    private final int stageCount;
    private final List<OffsetRange> predicted = new ArrayList<>();

    PassOffsets(int stageCount) {
        this.stageCount = stageCount;
    }

    /** Adds the vectors with these numbers, which ascend and lie in the part. */
    void add(Part part, PartValue location, long[] numbers) {
        int partitions = location.getPartitions();
        int[] perPass = new int[partitions];
        int[] placeInPass = new int[stageCount];
        int[] partitionOf = new int[stageCount];
        for (int stage = 0; stage < stageCount; stage++) {
            partitionOf[stage] = StagePartitioner.partition(stage, partitions);
            placeInPass[stage] = perPass[partitionOf[stage]]++;
        }
        Stretches[] byPartition = new Stretches[partitions];
        for (long number : numbers) {
            int index = (int) (number - part.first());
            int stage = (int) (number % stageCount);
            int partition = partitionOf[stage];
            if (byPartition[partition] == null) {
                byPartition[partition] =
                        new Stretches(location, partition, perPass[partition] * (part.size() / stageCount));
            }
            byPartition[partition].add(index / stageCount * perPass[partition] + placeInPass[stage]);
        }
    }

    /** Where a part's wanted vectors lie on one partition. */
    private final class Stretches {
        private final @Nullable OffsetRange inOrder;
        private @Nullable OffsetRange latest;

        Stretches(PartValue location, int partition, int records) {
            List<OffsetRange> ranges = location.getRanges().stream()
                    .filter(range -> range.getPartition() == partition)
                    .toList();
            inOrder = ranges.size() == 1 && ranges.get(0).getRecords() == records ? ranges.get(0) : null;
            if (inOrder == null) {
                // Records that expired and were restored are out of order.
                predicted.addAll(ranges);
            }
        }

        /** Adds the vector that has this many of the part's before it on the partition. */
        void add(int earlier) {
            if (inOrder != null) {
                long first = inOrder.getFirstOffset() + earlier;
                long last = inOrder.getLastOffset() - (inOrder.getRecords() - 1 - earlier);
                if (latest == null || first > latest.getLastOffset() + 1) {
                    latest = new OffsetRange(inOrder.getPartition(), first, first, 0);
                    predicted.add(latest);
                }
                latest.setLastOffset(Math.max(first, last));
            }
        }
    }

    /** By partition and offset, without overlap. The parts of different shards may lie in any order, or interleave. */
    List<OffsetRange> ranges() {
        return OffsetRanges.joined(predicted);
    }
}
