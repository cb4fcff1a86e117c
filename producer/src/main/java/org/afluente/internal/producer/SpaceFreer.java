package org.afluente.internal.producer;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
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
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.index.Undecoded;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Removes the start of each partition, up to the first record that is not of a deleted run. It goes by the records' keys
 * and not by the index, which may be wrong.
 */
final class SpaceFreer {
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
    private long freedRecords;
    private long freedBytes;
    private final List<Freed.Pinned> pinned = new ArrayList<>();

    /** What one look at the topics found at the partitions' starts. */
    private final class Look {
        final RetainedOffsets retained = new RetainedOffsets(clients, Cuts.TOPICS);
        final Cuts cuts = new Cuts(clients, retained);
        final FreedCounts counts = new FreedCounts();
        final Set<String> owners = new HashSet<>();
        final Map<Topic<?, ?>, Map<Integer, String>> firstOthers = new LinkedHashMap<>();

        Look() {
            for (Topic<?, ?> topic : Cuts.TOPICS) {
                Map<Integer, String> others = new HashMap<>();
                firstOthers.put(topic, others);
                // A live value that the topology has not read must still get a vector or a rejection.
                List<OffsetRange> logs = topic.equals(Topic.OBSERVATIONS)
                        ? new TopologyBacklog(clients).alreadyRead(retained.whole(topic))
                        : retained.whole(topic);
                try (LogScan scan = new LogScan(clients, clients.name(topic))) {
                    scan.read(scan.settled(logs), record -> frees(record, others), () -> {})
                            .forEach((partition, stop) -> cuts.add(topic, partition, stop));
                }
            }
        }

        private boolean frees(ConsumerRecord<ByteBuffer, ByteBuffer> record, Map<Integer, String> others) {
            String owner = Undecoded.runOf(record);
            if (owner != null && (owners.contains(owner) || catalog.isDeleted(owner))) {
                owners.add(owner);
                counts.add(record);
                return true;
            }
            if (owner != null) {
                others.put(record.partition(), owner);
            }
            return false;
        }
    }

    SpaceFreer(ClusterClients clients, RunCatalog catalog, String run) {
        this.clients = clients;
        this.catalog = catalog;
        this.run = run;
    }

    Freed free(Lanes lanes) {
        try {
            lanes.complete(Plan.CUT_LANE, () -> 1, lane -> free(lane.get()));
        } catch (FailureException e) {
            throw new FailureException(
                    "Run " + run + " is deleted, but its space is not freed. " + e.getMessage()
                            + " Then delete it again, by its whole id.",
                    e);
        }
        return new Freed(run, freedRecords, freedBytes, List.copyOf(pinned));
    }

    private void free(LaneWriter writer) {
        // First, because an announcement replaces this run's earlier one, on which a stalled process may yet act.
        Cuts.settle(clients, catalog.index());
        Look look = new Look();
        while (!look.cuts.announce(writer, run, look.owners)) {
            catalog.refresh();
            look = new Look();
        }
        look.cuts.make();
        freedRecords += look.counts.records;
        freedBytes += look.counts.bytes;
        look.cuts.withdraw(writer, run, catalog.index());
        new TopologyBacklog(clients).purgeRekeyed();
        adoptMirroredDeletions(writer);

        pinned.clear();
        if (catalog.isDeleted(run)) {
            RetainedOffsets left = new RetainedOffsets(clients, Cuts.TOPICS);
            look.firstOthers.forEach((topic, others) -> countPinned(topic, left, others));
        }
    }

    /** Notes that the runs which were deleted on a mirror's source have been freed here too, as far as they can be. */
    private void adoptMirroredDeletions(LaneWriter writer) {
        List<String> runs = catalog.deletedElsewhere();
        if (!runs.isEmpty()) {
            PartValue here = new RetainedOffsets(clients, List.of(Topic.MODELS)).nowhere(Topic.MODELS);
            writer.commitAll(() ->
                    runs.forEach(each -> writer.sendEntry(PartIndex.leftoversKey(each, Topic.MODELS), here)));
        }
    }

    private void countPinned(Topic<?, ?> topic, RetainedOffsets retained, Map<Integer, String> firstOthers) {
        // The topology and live feeds add records that no entry lists.
        List<OffsetRange> places = catalog.index()
                .leftovers(run, topic)
                .filter(location -> SectionKind.hasOnlyParts(topic) && retained.reaches(topic, location))
                .map(PartValue::getRanges)
                .orElse(retained.whole(topic));
        List<OffsetRange> left = places.stream()
                .map(range -> new OffsetRange(
                        range.getPartition(),
                        Math.max(
                                range.getFirstOffset(),
                                retained.whole(topic).get(range.getPartition()).getFirstOffset()),
                        range.getLastOffset(),
                        0))
                .toList();
        FreedCounts tally = new FreedCounts();
        Map<Integer, Long> lasts = new HashMap<>();
        try (LogScan scan = new LogScan(clients, clients.name(topic))) {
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
        }
        if (tally.records > 0) {
            firstOthers.keySet().retainAll(lasts.keySet());
            Set<String> others = new TreeSet<>(firstOthers.values());
            others.addAll(runsBefore(topic, retained, lasts));
            pinned.add(new Freed.Pinned(clients.name(topic), tally.records, tally.bytes, List.copyOf(others)));
        }
    }

    private List<String> runsBefore(Topic<?, ?> topic, RetainedOffsets retained, Map<Integer, Long> offsets) {
        List<OffsetRange> logs = retained.whole(topic);
        return catalog.index().on(topic, retained).stream()
                .filter(PartIndex.Entry::isOfPart)
                .filter(entry -> entry.location().getRanges().stream()
                        .anyMatch(range -> range.getFirstOffset() < offsets.getOrDefault(range.getPartition(), 0L)
                                && range.getLastOffset()
                                        >= logs.get(range.getPartition()).getFirstOffset()))
                .map(entry -> entry.key().getRun())
                .filter(other -> catalog.manifest(other).isPresent())
                .toList();
    }
}
