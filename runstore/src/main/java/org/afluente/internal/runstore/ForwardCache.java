package org.afluente.internal.runstore;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.ForwardValue;
import org.afluente.internal.runstore.section.ForwardSection;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;

/**
 * Random access to forward vectors. A look-up fetches one pass's records on one partition. If the caller then moves to
 * a neighbouring pass it is walking through the run, and the part's whole slice is fetched. For one thread.
 */
public final class ForwardCache {
    private final RunReader reader;
    private final PassReader passes;
    private final ForwardSection section;
    private final int stageCount;
    private final PartCache<ForwardKey, ForwardValue> slices;
    private final Map<Integer, Long> lastPassByPartition = new HashMap<>();

    public ForwardCache(RunReader reader, PassReader passes) {
        this.reader = reader;
        this.passes = passes;
        section = reader.sections().forward();
        stageCount = reader.manifest().getStages().size();
        slices = new PartCache<>(reader, Topic.FORWARD);
    }

    public FetchedRecord<ForwardKey, ForwardValue> get(long number) {
        Part part = section.partHolding(number);
        int partitions = reader.locate(part).getPartitions();
        int partition = StagePartitioner.partition(section.stageOf(number), partitions);
        long pass = number / stageCount;
        Long lastPass = lastPassByPartition.put(partition, pass);
        Part onePass = part.stretch(pass * stageCount, (pass + 1) * stageCount);
        boolean walks = lastPass != null && Math.abs(pass - lastPass) == 1;
        if (slices.holds(part, partition) || (walks && !slices.holds(onePass, partition))) {
            return slices.get(number);
        }
        IntPredicate onPartition = stage -> StagePartitioner.partition(stage, partitions) == partition;
        return slices.get(number, onePass, partition, () -> {
            int[] stages = IntStream.range(0, stageCount).filter(onPartition).toArray();
            return passes.whole(new long[] {pass}, stages, FetchedRecord::detached);
        });
    }
}
