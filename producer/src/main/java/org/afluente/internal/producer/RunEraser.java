package org.afluente.internal.producer;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.RetainedOffsets;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.index.IndexJudge;
import org.afluente.internal.runstore.index.KeySearch;
import org.afluente.internal.runstore.index.OffsetRanges;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.index.PartVerdict;
import org.afluente.internal.runstore.index.Searches;
import org.afluente.internal.runstore.section.ListedSection;
import org.afluente.internal.runstore.section.Section;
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
                BooleanSupplier late =
                        () -> catalog.isDeleted(run) && !parts(catalog.index()).isEmpty();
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

    private List<PartIndex.Entry> parts(PartIndex index) {
        return index.of(run).stream().filter(PartIndex.Entry::isOfPart).toList();
    }

    /** Moves the parts that a publisher committed while the run was being deleted to its leftovers. */
    private void unlistLate(PartIndex index, LaneWriter writer) {
        RetainedOffsets retained = new RetainedOffsets(clients);
        Map<Topic<?, ?>, List<OffsetRange>> leftovers = new LinkedHashMap<>();
        for (PartIndex.Entry entry : parts(index)) {
            Topic.named(entry.key().getTopic())
                    .ifPresent(topic -> leftovers
                            .computeIfAbsent(
                                    topic,
                                    unused -> new ArrayList<>(index.leftovers(run, topic)
                                            .map(PartValue::getRanges)
                                            .orElse(List.of())))
                            .addAll(entry.location().getRanges()));
        }
        writer.commitAll(() -> {
            writer.sendTombstones(
                    Topic.PARTS, parts(index).stream().map(PartIndex.Entry::key).toList());
            leftovers.forEach((topic, ranges) ->
                    writer.sendEntry(PartIndex.leftoversKey(run, topic), joined(topic, ranges, retained)));
        });
    }

    /** It may be back by now, which must not make it unknown. */
    private static boolean wasDeleted(ClusterClients clients, String run) {
        try (RunCatalog catalog = new RunCatalog(clients, run::equals)) {
            catalog.refresh();
            return catalog.index().wasDeleted(run);
        }
    }

    private void unlist(RunValue manifest, PartIndex index, LaneWriter writer) {
        Sections sections = Sections.of(run, manifest);
        RetainedOffsets retained = new RetainedOffsets(clients);
        IndexJudge judge = new IndexJudge(index, retained);
        Searches searches = new Searches(clients, Map.of(run, sections));
        Map<Section<?>, List<OffsetRange>> leftovers = new LinkedHashMap<>();
        for (Section<?> section : sections.all()) {
            Topic<?, ?> topic = section.kind.topic;
            List<PartValue> locations = new ArrayList<>();
            if (section.parts().stream().allMatch(part -> judge.verdict(run, manifest, part) == PartVerdict.TRUSTED)) {
                section.parts()
                        .forEach(part -> locations.add(index.location(run, part).orElseThrow()));
            } else {
                KeySearch<?> search = searches.of(topic, retained, transactions::abortStale);
                section.parts().forEach(part -> locations.add(search.of(part).location()));
            }
            index.leftovers(run, topic)
                    .filter(earlier -> topic.kind() == Topic.Kind.COMPACTED && retained.reaches(topic, earlier))
                    .ifPresent(locations::add);
            leftovers.put(
                    section,
                    locations.stream()
                            .flatMap(location -> location.getRanges().stream())
                            .collect(Collectors.toCollection(ArrayList::new)));
        }
        // An entry on the inverted topic tells later publishers that the topology has nothing left to do.
        if (!manifest.getStatus().equals(Manifests.COMPLETE) && !index.showsInversion(run, sections)) {
            leftovers.remove(sections.on(Topic.INVERTED));
        }
        unlisted = manifest;
        writer.commitAll(() -> {
            writer.sendTombstones(Topic.RUNS, List.of(new RunKey(run)));
            writer.sendTombstones(
                    Topic.PARTS, parts(index).stream().map(PartIndex.Entry::key).toList());
            leftovers.forEach((section, ranges) -> {
                Topic<?, ?> topic = section.kind.topic;
                if (section instanceof ListedSection<?> listed
                        && retained.describe(topic).isPresent()) {
                    ranges.addAll(writer.sendTombstones(topic, listed.keys()));
                }
                writer.sendEntry(PartIndex.leftoversKey(run, topic), joined(topic, ranges, retained));
            });
        });
    }

    private static PartValue joined(Topic<?, ?> topic, List<OffsetRange> ranges, RetainedOffsets retained) {
        OffsetRanges joined = OffsetRanges.amongOthers(topic);
        ranges.stream()
                .sorted(Comparator.comparingLong(OffsetRange::getFirstOffset))
                .forEach(joined::add);
        return joined.addedTo(retained.nowhere(topic));
    }
}
