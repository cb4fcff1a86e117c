package org.afluente.internal.producer;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.LogScan;
import org.afluente.internal.runstore.RetainedOffsets;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.index.Undecoded;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Removes the start of each partition, up to the first record that is not of a deleted run. It goes by the records' keys
 * and not by the index, which may be wrong.
 */
final class SpaceFreer {
    private static final List<Topic<?, ?>> TOPICS = Topic.ALL.stream()
            .filter(topic -> topic.kind() != Topic.Kind.COMPACTED)
            .toList();

    private static final class FreedCounts {
        long records;
        long bytes;

        void add(ConsumerRecord<?, ?> record) {
            records++;
            bytes += Math.max(0, record.serializedKeySize()) + Math.max(0, record.serializedValueSize());
        }
    }

    private final ClusterClients clients;
    private final RunCatalog catalog;
    private final String run;
    private final RetainedOffsets retained;
    private final FreedCounts freed = new FreedCounts();
    private final List<Freed.Pinned> pinned = new ArrayList<>();

    SpaceFreer(ClusterClients clients, RunCatalog catalog, String run) {
        this.clients = clients;
        this.catalog = catalog;
        this.run = run;
        retained = new RetainedOffsets(clients, TOPICS);
    }

    Freed free() {
        for (Topic<?, ?> topic : TOPICS) {
            try (LogScan scan = new LogScan(clients, clients.name(topic))) {
                Map<Integer, String> firstOthers = new HashMap<>();
                Map<Integer, Long> cuts =
                        scan.read(scan.settled(retained.whole(topic)), record -> frees(record, firstOthers), () -> {});
                cut(topic, cuts);
                countPinned(topic, scan, cuts, firstOthers);
            }
        }
        return new Freed(run, freed.records, freed.bytes, List.copyOf(pinned));
    }

    private boolean frees(ConsumerRecord<ByteBuffer, ByteBuffer> record, Map<Integer, String> firstOthers) {
        String owner = Undecoded.runOf(record);
        if (owner != null && catalog.isDeleted(owner)) {
            freed.add(record);
            return true;
        }
        if (owner != null) {
            firstOthers.put(record.partition(), owner);
        }
        return false;
    }

    private void cut(Topic<?, ?> topic, Map<Integer, Long> cuts) {
        Map<TopicPartition, RecordsToDelete> asked = new HashMap<>();
        cuts.forEach((partition, offset) -> {
            if (offset > retained.whole(topic).get(partition).getFirstOffset()) {
                asked.put(new TopicPartition(clients.name(topic), partition), RecordsToDelete.beforeOffset(offset));
            }
        });
        try {
            clients.topicAdmin()
                    .await(clients.topicAdmin().admin().deleteRecords(asked).all());
        } catch (FailureException e) {
            throw new FailureException(
                    "Run " + run + " is deleted, but its space on " + clients.name(topic) + " is not freed. "
                            + e.getMessage() + " Then delete it again, by its whole id.",
                    e);
        }
    }

    private void countPinned(
            Topic<?, ?> topic, LogScan scan, Map<Integer, Long> cuts, Map<Integer, String> firstOthers) {
        // The topology and live feeds add records that no entry lists.
        List<OffsetRange> places = catalog.index()
                .leftovers(run, topic)
                .filter(location -> SectionKind.hasOnlyParts(topic) && retained.reaches(topic, location))
                .map(PartValue::getRanges)
                .orElse(retained.whole(topic));
        List<OffsetRange> left = places.stream()
                .filter(range -> cuts.containsKey(range.getPartition()))
                .map(range -> new OffsetRange(
                        range.getPartition(),
                        Math.max(range.getFirstOffset(), cuts.getOrDefault(range.getPartition(), 0L)),
                        range.getLastOffset(),
                        0))
                .toList();
        FreedCounts tally = new FreedCounts();
        Map<Integer, Long> lasts = new HashMap<>();
        scan.read(
                scan.settled(left),
                record -> {
                    if (run.equals(Undecoded.runOf(record))) {
                        tally.add(record);
                        lasts.put(record.partition(), record.offset());
                    }
                    return true;
                },
                () -> {});
        if (tally.records > 0) {
            firstOthers.keySet().retainAll(lasts.keySet());
            Set<String> others = new TreeSet<>(firstOthers.values());
            others.addAll(runsBefore(topic, lasts));
            pinned.add(new Freed.Pinned(clients.name(topic), tally.records, tally.bytes, List.copyOf(others)));
        }
    }

    private List<String> runsBefore(Topic<?, ?> topic, Map<Integer, Long> offsets) {
        List<OffsetRange> logs = retained.whole(topic);
        return catalog.index().on(topic, retained).stream()
                .filter(entry -> entry.location().getRanges().stream()
                        .anyMatch(range -> range.getFirstOffset() < offsets.getOrDefault(range.getPartition(), 0L)
                                && range.getLastOffset()
                                        >= logs.get(range.getPartition()).getFirstOffset()))
                .map(entry -> entry.key().getRun())
                .filter(other -> catalog.manifest(other).isPresent())
                .toList();
    }
}
