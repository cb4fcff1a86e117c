package org.afluente.internal.producer;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.index.Inventory;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.log.OffsetRanges;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.section.ListedSection;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.jspecify.annotations.Nullable;

/**
 * Deletes one run. One transaction removes its manifest, models and entries, and notes where its other records lie, so
 * that a later publisher of the same case finds them. Then Kafka frees what it can of those.
 */
public final class RunEraser {
    private final ClusterClients clients;
    private final String run;
    private final @Nullable String study;
    private final OpenTransactions transactions;
    private @Nullable RunValue unlisted;

    /** Finds the run and changes nothing. The whole id of a deleted run is accepted, to free what it left. */
    public RunEraser(ClusterClients clients, String idStart) {
        this.clients = clients;
        try (RunCatalog manifests = RunCatalog.ofManifests(clients, id -> id.startsWith(idStart))) {
            manifests.refresh();
            run = manifests.runs().isEmpty() && wasDeleted(clients, idStart) ? idStart : manifests.resolve(idStart);
            study = manifests.manifest(run).map(RunValue::getStudy).orElse(null);
        }
        transactions = new OpenTransactions(clients, run);
    }

    public String run() {
        return run;
    }

    /** Empty if the run is deleted already. */
    public Optional<String> study() {
        return Optional.ofNullable(study);
    }

    public Freed erase() {
        try (RunCatalog catalog = new RunCatalog(clients, id -> true)) {
            Runnable refresh = () -> catalog.refresh(transactions::abortStale);
            try (Lanes lanes = new Lanes(
                    clients, refresh, catalog::poll, lane -> new LaneWriter(clients, run, lane, 1, 1 << 20))) {
                transactions.abortStale();
                lanes.complete(Plan.HEAD_LANE, () -> 1, lane -> {
                    LaneWriter writer = lane.get();
                    catalog.manifest(run)
                            .ifPresent(manifest ->
                                    unlist(Manifests.requireKnownFormat(run, manifest), catalog.index(), writer));
                });
                if (unlisted != null) {
                    transactions.fenceBody(unlisted);
                    refresh.run();
                }
                BooleanSupplier late = () ->
                        catalog.isDeleted(run) && !catalog.index().partsOf(run).isEmpty();
                lanes.complete(Plan.HEAD_LANE, () -> late.getAsBoolean() ? 1 : 0, lane -> {
                    LaneWriter writer = lane.get();
                    if (late.getAsBoolean()) {
                        unlistLate(catalog.index(), writer);
                    }
                });
                return new SpaceFreer(clients, catalog, run).free(lanes);
            }
        }
    }

    /** It may be back by now, which must not make it unknown. */
    private static boolean wasDeleted(ClusterClients clients, String run) {
        try (RunCatalog catalog = new RunCatalog(clients, run::equals)) {
            catalog.refresh();
            return catalog.index().wasDeleted(run);
        }
    }

    private void unlist(RunValue manifest, PartIndex index, LaneWriter writer) {
        Inventory inventory = new Inventory(clients, index);
        Map<Topic<?, ?>, List<OffsetRange>> leftovers = inventory.leftovers(run, manifest, transactions::abortStale);
        unlisted = manifest;
        writer.commitAll(() -> {
            writer.sendTombstones(Topic.RUNS, List.of(new RunKey(run)));
            for (Section<?> section : Sections.of(run, manifest).all()) {
                Topic<?, ?> topic = section.kind.topic;
                if (section instanceof ListedSection<?> listed && inventory.retained.has(topic)) {
                    Objects.requireNonNull(leftovers.get(topic)).addAll(writer.sendTombstones(topic, listed.keys()));
                }
            }
            replaceParts(index, leftovers, inventory.retained, writer);
        });
    }

    /** Moves the parts that a publisher committed while the run was being deleted to its leftovers. */
    private void unlistLate(PartIndex index, LaneWriter writer) {
        RetainedOffsets retained = clients.retained(SectionKind.TOPICS);
        Map<Topic<?, ?>, List<OffsetRange>> leftovers = new LinkedHashMap<>();
        for (PartIndex.Entry entry : index.partsOf(run)) {
            Topic.named(entry.key().getTopic())
                    .ifPresent(topic -> leftovers
                            .computeIfAbsent(topic, unused -> new ArrayList<>())
                            .addAll(entry.location().getRanges()));
        }
        leftovers.forEach((topic, ranges) ->
                index.leftovers(run, topic).map(PartValue::getRanges).ifPresent(ranges::addAll));
        writer.commitAll(() -> replaceParts(index, leftovers, retained, writer));
    }

    private void replaceParts(
            PartIndex index,
            Map<Topic<?, ?>, List<OffsetRange>> leftovers,
            RetainedOffsets retained,
            LaneWriter writer) {
        writer.sendTombstones(
                Topic.PARTS,
                index.partsOf(run).stream().map(PartIndex.Entry::key).toList());
        leftovers.forEach((topic, ranges) -> writer.sendEntry(
                PartIndex.leftoversKey(run, topic),
                OffsetRanges.amongOthers(topic).addAll(ranges).addedTo(retained.nowhere(topic))));
    }
}
