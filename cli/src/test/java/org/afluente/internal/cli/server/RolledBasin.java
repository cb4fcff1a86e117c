package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.afluente.avro.ModelKey;
import org.afluente.avro.RollerKey;
import org.afluente.avro.RollerValue;
import org.afluente.avro.RunKey;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.awaitility.core.ConditionTimeoutException;

/** The example basin under real rollers, and what must hold of its topics after every fault. Closing kills the rollers. */
final class RolledBasin implements AutoCloseable {
    /** A fault gives at most two editions, so both are still there to be verified. */
    private static final int KEEP = 2;

    private static final Duration PATIENCE = Duration.ofMinutes(2);

    final Gauges gauges;

    final Site site;
    private final Path folder;
    private final ClusterClients clients;
    private final Audit audit;
    private final List<Child> rollers = new ArrayList<>();
    /** By offset, and never forgotten, since compaction would hide a key that was written twice. */
    private final SortedMap<Long, ListedEdition> listed = new TreeMap<>();

    private int verified;

    RolledBasin(Site site, Path folder, Random random) throws IOException {
        this.site = site;
        this.folder = folder;
        clients = new ClusterClients(site.connection());
        clients.topicAdmin().ensure(Topic.known().toList());
        audit = new Audit(site);
        gauges = new Gauges(clients, folder, random);
    }

    /** {@code name} is that of the folder with its topology's state. */
    Child roll(String name, Object... flags) {
        Child roller = Child.afluente(
                folder, "roll", Variant.BASIN, "-f", "--keep", KEEP, "--data-dir", name, site.flags(), List.of(flags));
        rollers.add(roller);
        return roller;
    }

    /** Counts open transactions' records too. */
    long written(Topic<?, ?> topic) {
        return clients.endOffsets(topic).values().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    /** Asks without a pause, as some transactions are open for only milliseconds. */
    void awaitWrite(Topic<?, ?> topic, long written) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (written(topic) <= written) {
            assertThat(deadline - System.nanoTime())
                    .as(() -> "time left for a write to " + topic.name() + logs())
                    .isPositive();
        }
    }

    /** Oldest first. */
    List<ListedEdition> editions() {
        for (var record : audit.committed(Topic.EDITIONS.name())) {
            listed.put(
                    record.offset(),
                    new ListedEdition(
                            clients.keys(Topic.EDITIONS).decode(record.key(), record.headers()),
                            clients.values(Topic.EDITIONS).decode(record.value(), record.headers())));
        }
        return List.copyOf(listed.values());
    }

    Set<String> runs() {
        return latest(Topic.RUNS).keySet().stream().map(RunKey::getRun).collect(Collectors.toSet());
    }

    Optional<RollerValue> ledger() {
        return Optional.ofNullable(latest(Topic.ROLLERS).get(new RollerKey(Gauges.STUDY)));
    }

    /** What a roller that stands still was doing, by its traces. Empty if it had nothing left to do. */
    Optional<String> workLeft() throws Exception {
        RollerValue ledger = ledger().orElseThrow();
        Set<String> open = openTopics();
        int rejected = audit.committed(Topic.REJECTED.name()).size();
        String work;
        if (open.contains(Topic.EDITIONS.name()) || open.contains(Topic.OUTLOOKS.name())) {
            work = "listing";
        } else if (ledger.getPublishing() != null) {
            var manifest = latest(Topic.RUNS).get(new RunKey(ledger.getPublishing()));
            boolean complete = manifest != null && manifest.getStatus().equals("complete");
            work = complete ? "listing a complete run" : "publishing" + (manifest == null ? " the manifest" : "");
        } else if (rejected < gauges.bad.size()) {
            work = "rejecting, with " + (gauges.bad.size() - rejected) + " to go";
        } else if (ledger.getJudged() < gauges.sent() && open.contains(Topic.ROLLERS.name())) {
            work = "noting a run";
        } else if (isDeleting(ledger)) {
            work = "deleting a run that was " + (runs().contains(justUnkept().orElseThrow()) ? "listed" : "unlisted");
        } else {
            return Optional.empty();
        }
        return Optional.of(work + (open.isEmpty() ? "" : ", in a transaction on " + open));
    }

    /** Returns once the edition that all the measurements call for is the newest. */
    void awaitEdition() {
        eventually(() -> {
            assertThat(ledger())
                    .as("the roller's note")
                    .hasValueSatisfying(ledger -> assertThat(ledger.getJudged()).isEqualTo(gauges.sent()))
                    .hasValueSatisfying(
                            ledger -> assertThat(ledger.getPublishing()).isNull());
            assertThat(editions().stream().map(ListedEdition::run)).endsWith(gauges.newestRun());
        });
    }

    /** Waits for the rollers to finish, and verifies the editions that have come since the last call. */
    void assertSound() {
        awaitEdition();
        List<ListedEdition> editions = editions();
        assertThat(editions.stream().map(ListedEdition::key)).doesNotHaveDuplicates();
        assertChained(editions);
        assertThat(audit.committed(Topic.REJECTED.name()).stream()
                        .map(record -> clients.keys(Topic.REJECTED)
                                        .decode(record.key(), record.headers())
                                        .getOffset()
                                + " "
                                + clients.values(Topic.REJECTED)
                                        .decode(record.value(), record.headers())
                                        .getCode())
                        .sorted()
                        .toList())
                .as("rejected offsets")
                .isEqualTo(gauges.bad.entrySet().stream()
                        .map(bad -> bad.getKey() + " " + bad.getValue())
                        .sorted()
                        .toList());
        eventually(() -> {
            assertThat(runs()).as("runs that have a manifest").isEqualTo(kept());
            assertThat(latest(Topic.MODELS).keySet().stream()
                            .map(ModelKey::getRun)
                            .collect(Collectors.toSet()))
                    .as("runs that have models")
                    .isEqualTo(kept());
            assertThat(isDeleting(ledger().orElseThrow()))
                    .as("a deletion is unfinished")
                    .isFalse();
        });
        editions.subList(verified, editions.size()).forEach(edition -> verify(edition.run()));
        verified = editions.size();
    }

    /** A later fault may have harmed a run that was verified before it. */
    void verifyKept() {
        kept().forEach(this::verify);
    }

    @Override
    public void close() {
        rollers.forEach(Child::close);
        gauges.close();
        audit.close();
        clients.close();
    }

    private void assertChained(List<ListedEdition> editions) {
        List<String> fromFiles = gauges.states.stream().map(Gauges.Known::run).toList();
        assertThat(fromFiles)
                .as("the runs that check gives, in the order of the measurements")
                .containsSubsequence(editions.stream().map(ListedEdition::run).toList());
        assertThat(editions.get(0).value().getParent()).isNull();
        for (int number = 1; number < editions.size(); number++) {
            ListedEdition parent = editions.get(number - 1);
            ListedEdition edition = editions.get(number);
            boolean revises = edition.key().getStartDate().equals(parent.key().getStartDate());
            assertThat(edition.value().getParent()).isEqualTo(parent.run()).isNotEqualTo(edition.run());
            assertThat(edition.key().getRevision())
                    .isEqualTo(revises ? parent.key().getRevision() + 1 : 0);
        }
    }

    private void verify(String run) {
        Gauges.Known known = gauges.states.stream()
                .filter(state -> state.run().equals(run))
                .findFirst()
                .orElseThrow();
        Outcome.of("verify", known.arguments(), site.flags()).succeeded();
    }

    private Set<String> kept() {
        List<ListedEdition> editions = editions();
        return editions.stream()
                .skip(Math.max(0, editions.size() - KEEP))
                .map(ListedEdition::run)
                .collect(Collectors.toSet());
    }

    private boolean isDeleting(RollerValue ledger) {
        return justUnkept()
                .filter(run -> ledger.getOwned().contains(run) && !kept().contains(run))
                .isPresent();
    }

    private Optional<String> justUnkept() {
        List<ListedEdition> editions = editions();
        return editions.size() > KEEP
                ? Optional.of(editions.get(editions.size() - KEEP - 1).run())
                : Optional.empty();
    }

    private Set<String> openTopics() throws Exception {
        Admin admin = clients.topicAdmin().admin();
        String prefix = site.prefix() + ".";
        var ongoing = new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
        List<String> ids = admin.listTransactions(ongoing).all().get().stream()
                .map(TransactionListing::transactionalId)
                .filter(id -> id.startsWith(prefix))
                .toList();
        return admin.describeTransactions(ids).all().get().values().stream()
                .flatMap(transaction -> transaction.topicPartitions().stream())
                .filter(partition -> partition.topic().startsWith(prefix))
                .map(partition -> partition.topic().substring(prefix.length()).replaceAll("^invert-.*", "state"))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private <K extends SpecificRecord, V extends SpecificRecord> Map<K, V> latest(Topic<K, V> topic) {
        Map<K, V> values = new LinkedHashMap<>();
        for (var record : audit.committed(topic.name())) {
            K key = clients.keys(topic).decode(record.key(), record.headers());
            if (record.value() == null) {
                values.remove(key);
            } else {
                values.put(key, clients.values(topic).decode(record.value(), record.headers()));
            }
        }
        return values;
    }

    private void eventually(Runnable assertions) {
        try {
            await().atMost(PATIENCE)
                    .pollInSameThread()
                    .pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(150))
                    .untilAsserted(assertions::run);
        } catch (ConditionTimeoutException e) {
            throw new AssertionError(e.getMessage() + logs(), e);
        }
    }

    private String logs() {
        return rollers.stream()
                .skip(Math.max(0, rollers.size() - 3))
                .map(roller -> "\nRoller " + roller.pid() + ":\n" + roller.out() + roller.err())
                .collect(Collectors.joining());
    }
}
