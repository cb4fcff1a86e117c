package org.afluente.internal.service.roller;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.afluente.avro.EditionKey;
import org.afluente.avro.EditionValue;
import org.afluente.avro.RollerKey;
import org.afluente.avro.RollerValue;
import org.afluente.internal.producer.OpenTransactions;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.study.LatestValues;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.schemas.kafka.Topic;
import org.jspecify.annotations.Nullable;

/** What the editions, rollers and runs topics say of every study of the prefix. For one thread. */
final class StudyRecords implements AutoCloseable {
    private final ClusterClients clients;
    private final LatestValues<EditionKey, EditionValue> editions;
    private final LatestValues<RollerKey, RollerValue> ledgers;
    private final RunCatalog runs;

    StudyRecords(ClusterClients clients) {
        this.clients = clients;
        editions = new LatestValues<>(clients, Topic.EDITIONS, key -> true);
        ledgers = new LatestValues<>(clients, Topic.ROLLERS, key -> true);
        runs = RunCatalog.ofManifests(clients, run -> true);
    }

    /** The ledgers come first: a run leaves its ledger as it enters an edition, and must be seen in one of the two. */
    void refresh() {
        ledgers.refresh();
        editions.refresh();
    }

    /** Newest first. */
    List<ListedEdition> editions(String study) {
        return ListedEdition.newestFirst(editions.values()).stream()
                .filter(edition -> edition.study().equals(study))
                .toList();
    }

    Optional<ListedEdition> newest(String study) {
        return editions(study).stream().findFirst();
    }

    Ledger ledger(String study) {
        return new Ledger(ledgers.values().get(new RollerKey(study)));
    }

    Set<String> studies() {
        return Stream.concat(
                        editions.values().keySet().stream().map(EditionKey::getStudy),
                        ledgers.values().keySet().stream().map(RollerKey::getStudy))
                .collect(Collectors.toSet());
    }

    /** The runs that a study keeps: those of its newest editions, and the one that it is publishing. */
    Set<String> kept(String study) {
        Ledger ledger = ledger(study);
        return Stream.concat(
                        editions(study).stream()
                                .limit(Objects.requireNonNullElse(ledger.keep, Integer.MAX_VALUE))
                                .map(ListedEdition::run),
                        Stream.ofNullable(ledger.publishing))
                .collect(Collectors.toSet());
    }

    /** A killed roller may have left a transaction of the run that it was publishing, {@code begun}, in the way. */
    void refreshRuns(@Nullable String begun) {
        runs.refresh(() -> Optional.ofNullable(begun).ifPresent(id -> new OpenTransactions(clients, id).abortStale()));
    }

    boolean hasManifest(String run, @Nullable String begun) {
        refreshRuns(begun);
        return runs.manifest(run).isPresent();
    }

    /** As far as a short poll shows, which waits for nobody's transaction. */
    boolean seemsDeleted(String run) {
        runs.poll();
        return runs.manifest(run).isEmpty();
    }

    @Override
    public void close() {
        try (editions;
                ledgers) {
            runs.close();
        }
    }
}
