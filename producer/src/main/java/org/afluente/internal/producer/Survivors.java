package org.afluente.internal.producer;

import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.Part;
import org.afluente.internal.runstore.RunReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.TopicDescription;

/**
 * What retention has left of a part. Only the rest is sent again, so that no reader sees a record twice.
 *
 * @param records by their index in the part
 */
record Survivors(BitSet records, PartValue location) {
    static Survivors none(TopicDescription topic) {
        return new Survivors(
                new BitSet(),
                new PartValue(topic.topicId().toString(), topic.partitions().size(), List.of()));
    }

    static Survivors of(ClusterClients link, String run, Part part, PartValue location) {
        BitSet records = new BitSet();
        Map<Integer, OffsetRange> ranges = new HashMap<>();
        try (RunReader reader = RunReader.open(link, run, Duration.ZERO)) {
            for (FetchedRecord<? extends SpecificRecord, ?> record :
                    reader.surviving(part.topic(), part, RunReader.ALL_STAGES)) {
                records.set((int) (reader.order().numberOf(record.key()) - part.first()));
                long offset = record.raw().offset();
                OffsetRange range = ranges.computeIfAbsent(
                        record.raw().partition(), partition -> new OffsetRange(partition, offset, offset, 0));
                range.setFirstOffset(Math.min(range.getFirstOffset(), offset));
                range.setLastOffset(Math.max(range.getLastOffset(), offset));
                range.setRecords(range.getRecords() + 1);
            }
        }
        return new Survivors(
                records, new PartValue(location.getTopicId(), location.getPartitions(), List.copyOf(ranges.values())));
    }
}
