package org.afluente.internal.runstore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.schemas.kafka.StagePartitioner;

/**
 * Predicts the offsets of forward vectors from the index. A publisher sends a part in order, so each of the part's
 * earlier records on a partition takes an offset before a vector, and each later one an offset after it. Other writers'
 * records, and aborted ones, widen the prediction by their number.
 */
final class PassOffsets {
    private final int stageCount;
    private final int[] stages;
    private final List<OffsetRange> predicted = new ArrayList<>();

    /** {@code stages} are the wanted positions, ascending. */
    PassOffsets(int stageCount, int[] stages) {
        this.stageCount = stageCount;
        this.stages = stages;
    }

    /** Adds the wanted stages of these passes, which ascend and lie in the part. */
    void add(Part part, PartValue location, long[] passes) {
        int partitions = location.getPartitions();
        int[] perPass = new int[partitions];
        int[] placeInPass = new int[stageCount];
        for (int stage = 0; stage < stageCount; stage++) {
            placeInPass[stage] = perPass[StagePartitioner.partition(stage, partitions)]++;
        }
        for (int partition : partitionsOfStages(partitions)) {
            List<OffsetRange> ranges = location.getRanges().stream()
                    .filter(range -> range.getPartition() == partition)
                    .toList();
            long records = (long) perPass[partition] * (part.size() / stageCount);
            if (ranges.size() != 1 || ranges.get(0).getRecords() != records) {
                // Records that expired and were restored are out of order.
                ranges.forEach(range -> extend(partition, range.getFirstOffset(), range.getLastOffset()));
                continue;
            }
            long start = ranges.get(0).getFirstOffset();
            long strangers = Math.max(0, ranges.get(0).getLastOffset() - start + 1 - records);
            int[] places = Arrays.stream(stages)
                    .filter(stage -> StagePartitioner.partition(stage, partitions) == partition)
                    .map(stage -> placeInPass[stage])
                    .toArray();
            for (long pass : passes) {
                long startOfPass = start + (pass - part.first() / stageCount) * perPass[partition];
                for (int place : places) {
                    extend(partition, startOfPass + place, startOfPass + place + strangers);
                }
            }
        }
    }

    /** By partition and offset, without overlap. The parts of different shards may lie in any order, or interleave. */
    List<OffsetRange> ranges() {
        List<OffsetRange> sorted = predicted.stream()
                .sorted(Comparator.comparingInt(OffsetRange::getPartition)
                        .thenComparingLong(OffsetRange::getFirstOffset))
                .toList();
        predicted.clear();
        sorted.forEach(range -> extend(range.getPartition(), range.getFirstOffset(), range.getLastOffset()));
        return List.copyOf(predicted);
    }

    private int[] partitionsOfStages(int partitions) {
        return IntStream.of(stages)
                .map(stage -> StagePartitioner.partition(stage, partitions))
                .distinct()
                .toArray();
    }

    /** Joins the offsets to the latest range if they start within it or right after it. */
    private void extend(int partition, long first, long last) {
        OffsetRange latest = predicted.isEmpty() ? null : predicted.get(predicted.size() - 1);
        if (latest != null
                && latest.getPartition() == partition
                && first >= latest.getFirstOffset()
                && first <= latest.getLastOffset() + 1) {
            latest.setLastOffset(Math.max(latest.getLastOffset(), last));
        } else {
            predicted.add(new OffsetRange(partition, first, last, 0));
        }
    }
}
