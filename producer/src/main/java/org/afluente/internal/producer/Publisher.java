package org.afluente.internal.producer;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.IntSupplier;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.producer.records.RunRecords;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.SectionKind.Role;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.schemas.registry.RegistryRetry;
import org.afluente.internal.study.Study;
import org.apache.kafka.clients.admin.TopicDescription;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a run, or one shard of it, exactly once. Each part is committed with the record that locates it, so what is
 * left to do is what the parts topic lacks, after a crash or beside another publisher. Where a {@link Survey} finds that
 * the index and the log disagree, it writes only the records that a search by key does not find, and new entries. {@link
 * Remaining} says which it is.
 */
public final class Publisher {
    private final ClusterClients clients;
    private final PublishOptions options;
    private final OpenTransactions transactions;
    private final RunState state;
    private final Lanes lanes;
    private final RunRecords records;
    private final PartWriter parts;
    private final InversionWatch inversion;
    private final long startNanos = System.nanoTime();

    private Publisher(ClusterClients clients, Study study, PublishOptions options, RunCatalog catalog) {
        this.clients = clients;
        this.options = options;
        RunDescription run = study.description();
        RunValue planned = Plan.manifest(run, options.partBytes());
        transactions = new OpenTransactions(clients, run.id());
        // Before any write, even of a schema or a topic: a wrong registry or a lack of rights must leave no trace.
        state = new RunState(clients, run.id(), planned, catalog, options, transactions::abortStale);
        // Not retried, so that a missing registry is reported in seconds, before any topic is created.
        clients.codecs().register(Topic.RUNS);
        Map<Topic<?, ?>, TopicDescription> topics = clients.topicAdmin().ensure(Topic.ALL);
        int messageLimit = MessageLimits.check(clients, run, planned);
        int partitions = topics.values().stream()
                .mapToInt(topic -> topic.partitions().size())
                .max()
                .orElse(1);
        lanes = new Lanes(
                clients,
                state::refresh,
                state::poll,
                lane -> new LaneWriter(clients, run.id(), lane, partitions, messageLimit));
        records = new RunRecords(study, state.sections());
        parts = new PartWriter(clients, state, records, options, topics);
        inversion = new InversionWatch(clients, state, options);
    }

    public static Published publish(ClusterSettings settings, Study study, PublishOptions options) {
        try (ClusterClients clients = new ClusterClients(settings)) {
            return publish(clients, study, options);
        }
    }

    public static Published publish(ClusterClients clients, Study study, PublishOptions options) {
        return KafkaErrors.explaining(clients.settings(), () -> {
            try (RunCatalog catalog =
                    new RunCatalog(clients, study.description().id()::equals)) {
                Publisher publisher = new Publisher(clients, study, options, catalog);
                try (publisher.lanes) {
                    return publisher.publish();
                }
            }
        });
    }

    /** How many records {@link PublishOptions#progress} counts in all, if there is one shard. */
    public static long progressTotal(RunDescription run) {
        return run.openingCount() + run.forwardCount() + run.backwardCount() + run.nodeCount();
    }

    private Published publish() {
        if (state.remaining().needsTopology()) {
            if (state.remaining() != Remaining.START) {
                // A killed publisher's open transaction would keep the topology from reading the run's models.
                transactions.abortStale();
            }
            inversion.requireTopology();
        }
        // All schemas now, so that publishing can go on if the registry goes away later.
        RegistryRetry.FOR_30_SECONDS.run(() -> Topic.ALL.forEach(clients.codecs()::register));
        publishHead();
        secureLeftovers();
        if (state.remaining() == Remaining.REPAIR_AFTER_TOPOLOGY) {
            inversion.awaitIdle();
        }
        if (state.remaining().invertsHere()) {
            records.invertHere(options.threads());
            writePending(Plan.HEAD_LANE, state.sections().parts(Role.DERIVED), () -> {});
        }
        NavigableMap<Integer, List<Part>> own =
                Plan.lanesOfShard(state.sections(), state.manifest().getLanes(), options);
        own.forEach((lane, its) -> publishLane(lane, its, () -> takeEarly(own.higherEntry(lane))));
        state.refresh();
        boolean complete = state.pending(Role.BODY).isEmpty();
        if (complete) {
            declareComplete();
        } else if (options.shards() == 1) {
            throw new FailureException(
                    "Run " + state.id
                            + " is incomplete although every part was written. Its topics may have been deleted meanwhile. Publish it again.");
        }
        Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
        return new Published(state.id, state.manifest(), complete, parts.sentRecords, parts.sentBytes, elapsed);
    }

    /** Each shard writes the manifest and the head if they are missing, so shards can start in any order. */
    private void publishHead() {
        IntSupplier left = () -> state.isStored() ? state.pending(Role.HEAD).size() : Integer.MAX_VALUE;
        lanes.complete(Plan.HEAD_LANE, left, lane -> {
            LaneWriter writer = lane.get();
            if (!state.isStored()) {
                if (state.remaining() == Remaining.START
                        && state.index().of(state.id).isEmpty()) {
                    inversion.skipWhatIsThere();
                }
                commitManifest(writer, state.manifest(), Map.of());
            }
            secureLeftovers();
            parts.write(state.pending(Role.HEAD), () -> writer, () -> {});
        });
    }

    private void secureLeftovers() {
        state.secureLeftovers(() -> Cuts.settle(clients, state.index()));
    }

    private void publishLane(int lane, List<Part> own, Runnable nearEnd) {
        if (!state.remaining().invertsHere() && state.pending(own).stream().anyMatch(records::needsImpliedNoise)) {
            inversion.await(records.implied);
        }
        writePending(lane, own, nearEnd);
        own.forEach(parts::report);
    }

    /** After the last lane of a lone publisher comes the head's, in which the run is declared complete. */
    private void takeEarly(Map.@Nullable Entry<Integer, List<Part>> next) {
        if (next != null && !state.pending(next.getValue()).isEmpty()) {
            lanes.takeEarly(next.getKey());
        } else if (next == null && options.shards() == 1 && !state.isDeclaredComplete()) {
            lanes.takeEarly(Plan.HEAD_LANE);
        }
    }

    private void writePending(int lane, List<Part> own, Runnable nearEnd) {
        lanes.complete(
                lane, () -> state.pending(own).size(), writer -> parts.write(state.pending(own), writer, nearEnd));
    }

    private void declareComplete() {
        // The topology writes no entries for its vectors.
        Map<Part, PartValue> locations = state.pending(Role.DERIVED).isEmpty() ? Map.of() : inversion.awaitLocations();
        lanes.complete(Plan.HEAD_LANE, () -> state.isDeclaredComplete() ? 0 : 1, lane -> {
            LaneWriter writer = lane.get();
            if (!state.isDeclaredComplete()) {
                RunValue complete = AvroBinary.of(RunValue.class).copy(state.manifest());
                complete.setStatus(Manifests.COMPLETE);
                complete.setCompletedAtMs(System.currentTimeMillis());
                commitManifest(writer, complete, locations);
            }
        });
    }

    private void commitManifest(LaneWriter writer, RunValue manifest, Map<Part, PartValue> locations) {
        writer.commitManifest(manifest, state.index().wasDeleted(state.id), locations);
        state.adopt(manifest);
    }
}
