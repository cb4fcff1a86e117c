package org.afluente.internal.producer;

import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryRetry;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.TopicDescription;

/**
 * How to write a part of which some records may have expired. Only the missing ones are sent, so that no reader sees a
 * record twice.
 *
 * @param survivors the records that are still there, by their index in the part
 * @param location where they lie
 */
record Repair(BitSet survivors, PartValue location) {
    static Repair of(ClusterClients clients, RunState state, Part part, TopicDescription topic) {

        return state.remains(part)
                .map(old -> RegistryRetry.FOR_30_SECONDS.call(
                        () -> findSurvivors(clients, state.id, part.topic(), part, old)))
                .orElseGet(() -> new Repair(new BitSet(), OffsetRanges.none(topic)));
    }

    private static <K extends SpecificRecord> Repair findSurvivors(
            ClusterClients clients, String run, Topic<K, ?> topic, Part part, PartValue old) {
        BitSet survivors = new BitSet();
        OffsetRanges ranges = new OffsetRanges(Long.MAX_VALUE);
        try (RunReader reader = RunReader.open(clients, run, Duration.ZERO)) {
            Section<K> section = reader.sections().on(topic);
            for (FetchedRecord<K, ?> record : reader.surviving(topic, part, RunReader.ALL_STAGES)) {
                survivors.set((int) (section.numberOf(record.key()) - part.first()));
                ranges.add(record.raw().partition(), record.raw().offset());
            }
        }
        PartValue empty = new PartValue(old.getTopicId(), old.getPartitions(), List.of());
        return new Repair(survivors, ranges.addedTo(empty));
    }
}
