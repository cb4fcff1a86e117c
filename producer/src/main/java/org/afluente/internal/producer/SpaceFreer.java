package org.afluente.internal.producer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.Trim;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.log.OffsetRanges;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.schemas.kafka.Topic;

/** Makes the {@link Trim} that the deletion of a run allows, and counts what of the run stays. */
final class SpaceFreer {
    private final ClusterClients clients;
    private final RunCatalog catalog;
    private final String run;
    private long freedRecords;
    private long freedBytes;
    private final List<Freed.Pinned> pinned = new ArrayList<>();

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
        TopologyBacklog backlog = new TopologyBacklog(clients);
        Trim trim = Trim.ofDeleted(clients, catalog, backlog::alreadyRead);
        while (!new Cuts(clients, trim).announce(writer, run, trim.owners)) {
            catalog.refresh();
            trim = Trim.ofDeleted(clients, catalog, backlog::alreadyRead);
        }
        Cuts cuts = new Cuts(clients, trim);
        cuts.make();
        freedRecords += trim.tally.records;
        freedBytes += trim.tally.bytes;
        cuts.withdraw(writer, run, catalog.index());
        backlog.purgeRekeyed();
        adoptMirroredDeletions(writer);
        pinned.clear();
        if (catalog.isDeleted(run)) {
            RetainedOffsets left = clients.retained(Trim.TOPICS);
            trim.firstOthers.forEach((topic, others) -> countPinned(topic, left, others));
        }
    }

    /** Notes that the runs which were deleted on a mirror's source have been freed here too, as far as they can be. */
    private void adoptMirroredDeletions(LaneWriter writer) {
        List<String> runs = catalog.deletedElsewhere();
        if (!runs.isEmpty()) {
            PartValue here = clients.retained(List.of(Topic.MODELS)).nowhere(Topic.MODELS);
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
        Trim.Tally tally = new Trim.Tally();
        Map<Integer, Long> lasts = new HashMap<>();
        clients.scanSettled(topic, OffsetRanges.from(places, partition -> retained.first(topic, partition)), record -> {
            if (run.equals(Undecoded.runOf(record))) {
                tally.add(record);
                lasts.put(record.partition(), record.offset());
            }
            return true;
        });
        if (tally.records > 0) {
            firstOthers.keySet().retainAll(lasts.keySet());
            Set<String> others = new TreeSet<>(firstOthers.values());
            others.addAll(runsBefore(topic, retained, lasts));
            pinned.add(new Freed.Pinned(clients.name(topic), tally.records, tally.bytes, List.copyOf(others)));
        }
    }

    private List<String> runsBefore(Topic<?, ?> topic, RetainedOffsets retained, Map<Integer, Long> offsets) {
        return catalog.index().on(topic, retained).stream()
                .filter(PartIndex.Entry::isOfPart)
                .filter(entry -> entry.location().getRanges().stream()
                        .anyMatch(range -> range.getFirstOffset() < offsets.getOrDefault(range.getPartition(), 0L)
                                && range.getLastOffset() >= retained.first(topic, range.getPartition())))
                .map(entry -> entry.key().getRun())
                .filter(other -> catalog.manifest(other).isPresent())
                .toList();
    }
}
