package org.afluente.internal.producer;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.sampling.ImpliedNoise;
import org.afluente.internal.model.study.Study;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.KeyOrder;
import org.afluente.internal.runstore.Part;
import org.afluente.internal.runstore.RetainedOffsets;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.schemas.registry.RegistryRetry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a run, or one shard of it, exactly once. Each part is committed with the record that locates it, so what is
 * left to do is always what the parts topic lacks: after a crash, beside another publisher, or after records expired.
 */
public final class Publisher {
    // A commit drains the pipeline, so the parts of a large run share one for as long as a live reader can wait.
    private static final long SHARED_COMMIT_BYTES = 8 << 20;
    private static final Duration LONGEST_TRANSACTION = Duration.ofMillis(750);

    private final ClusterClients link;
    private final RunDescription run;
    private final PublishOptions options;
    private final RunCatalog catalog;
    private final Map<Topic<?, ?>, TopicDescription> topics;
    private final Lanes lanes;
    private final KeyOrder order;
    private final ImpliedNoise implied;
    private final RunRecords records;
    private final RetainedOffsets retained;
    private final Set<Part> reported = new HashSet<>();
    private RunValue manifest;

    private Map<TopicPartition, Long> invertedStart = Map.of();
    private @Nullable Inversion inversion;
    private long sentRecords;
    private long sentBytes;

    private Publisher(ClusterClients link, Study study, PublishOptions options, RunCatalog catalog) {
        this.link = link;
        this.options = options;
        this.catalog = catalog;
        run = study.description();
        manifest = Plan.manifest(run, options.partBytes());
        order = new KeyOrder(run.id(), manifest);
        // First, so that a registry that is not there is reported in seconds, with nothing created.
        link.wire().register(Topic.RUNS);
        topics = link.topics().ensure(Topic.ALL);
        int messageLimit = RecordSizes.check(link, run, manifest);
        int partitions = topics.values().stream()
                .mapToInt(topic -> topic.partitions().size())
                .max()
                .orElse(1);
        lanes = new Lanes(
                link, run.id(), catalog, lane -> new LaneWriter(link, run.id(), lane, partitions, messageLimit));
        implied = new ImpliedNoise(run);
        records = new RunRecords(study, order, implied);
        retained = new RetainedOffsets(link);
    }

    public static Published publish(ClusterSettings connection, Study study, PublishOptions options) {
        try (ClusterClients link = new ClusterClients(connection)) {
            return publish(link, study, options);
        }
    }

    public static Published publish(ClusterClients link, Study study, PublishOptions options) {
        return KafkaErrors.explaining(link.connection(), () -> {
            try (RunCatalog catalog = new RunCatalog(link, study.description().id()::equals)) {
                return new Publisher(link, study, options, catalog).publish();
            }
        });
    }

    /** The number of records of which {@link PublishOptions#progress} hears, if there is one shard. */
    public static long progressTotal(RunDescription run) {
        return run.openingCount() + run.forwardCount() + run.backwardCount() + run.nodeCount();
    }

    private Published publish() {
        long start = System.nanoTime();
        lanes.refresh();
        if (adoptStoredManifest() && !wasInverted()) {
            lanes.abortOpenTransactions(); // A killed publisher's would keep the topology from its models.
        }
        if (!wasInverted()) {
            Objects.requireNonNullElse(
                            options.keepTopology(), () -> Inversion.requireTopology(link, options.topologyPatience()))
                    .run();
        }
        // All at once, so that a registry that goes away later is not missed.
        RegistryRetry.FOR_30_SECONDS.run(() -> Topic.ALL.forEach(link.wire()::register));
        publishHead();
        restoreInverted();
        List<List<Part>> body = Plan.lanes(manifest);
        for (int lane = options.shard(); lane <= body.size(); lane += options.shards()) {
            publishLane(lane, body.get(lane - 1));
        }
        lanes.refresh();
        boolean complete = pending(Part.all(manifest, Plan.BODY)).isEmpty();
        if (complete) {
            declareComplete();
        } else if (options.shards() == 1) {
            throw new FailureException(
                    "Run " + run.id()
                            + " is incomplete although every part was written. Its topics may have been deleted meanwhile. Publish it again.");
        }
        return new Published(
                run.id(), manifest, complete, sentRecords, sentBytes, Duration.ofNanos(System.nanoTime() - start));
    }

    /** Every shard sees to the head, so that they can start in any order. */
    private void publishHead() {
        lanes.complete(
                Plan.HEAD_LANE,
                () -> adoptStoredManifest()
                        ? pending(Part.all(manifest, Plan.HEAD)).size()
                        : Integer.MAX_VALUE,
                lane -> {
                    LaneWriter writer = lane.get();
                    if (!adoptStoredManifest()) {
                        if (Part.all(manifest, Plan.HEAD).stream()
                                .allMatch(
                                        part -> catalog.location(run.id(), part).isEmpty())) {
                            invertedStart = link.endOffsets(Topic.INVERTED);
                        }
                        writer.commitManifest(manifest, Map.of());
                    }
                    write(pending(Part.all(manifest, Plan.HEAD)), () -> writer);
                });
    }

    /** The topology ignores a trajectory that it remembers, and would repeat the survivors of one that it does not. */
    private void restoreInverted() {
        List<Part> parts = Part.all(manifest, List.of(Topic.INVERTED));
        if (wasInverted() && !pending(parts).isEmpty()) {
            records.invertHere(options.threads());
            lanes.complete(Plan.HEAD_LANE, () -> pending(parts).size(), writer -> write(pending(parts), writer));
        }
    }

    private boolean wasInverted() {
        return Part.records(manifest, Topic.INVERTED) == 0
                || catalog.location(run.id(), Part.holding(manifest, Topic.INVERTED, 0))
                        .isPresent();
    }

    private void publishLane(int lane, List<Part> parts) {
        if (pending(parts).stream().anyMatch(records::needsImpliedNoise)) {
            awaitInversion(implied);
        }
        lanes.complete(lane, () -> pending(parts).size(), writer -> write(pending(parts), writer));
        parts.forEach(this::report);
    }

    private void write(List<Part> parts, Supplier<LaneWriter> lane) {
        try (Lookahead<Encoded> ahead = new Lookahead<>(run, parts, options.threads(), this::encode)) {
            LaneWriter writer = lane.get();
            long lastCommit = System.nanoTime();
            for (Part part : parts) {
                if (isHeld(part)) {
                    ahead.drain(part, record -> {});
                    report(part);
                } else if (writePart(writer, part, ahead) < SHARED_COMMIT_BYTES
                        || System.nanoTime() - lastCommit > LONGEST_TRANSACTION.toNanos()) {
                    commit(writer);
                    lastCommit = System.nanoTime();
                }
            }
            commit(writer);
        }
    }

    private void commit(LaneWriter writer) {
        for (LaneWriter.PartInFlight committed : writer.commit()) {
            sentRecords += committed.records();
            sentBytes += committed.bytes();
            report(committed.part());
        }
    }

    /** Returns the bytes that it sent. */
    private long writePart(LaneWriter writer, Part part, Lookahead<Encoded> ahead) {
        TopicDescription topic = Objects.requireNonNull(topics.get(part.topic()));
        Survivors survivors = catalog.location(run.id(), part)
                .filter(location -> !retained.remains(part, location).isEmpty())
                .map(location -> RegistryRetry.FOR_30_SECONDS.call(() -> Survivors.of(link, run.id(), part, location)))
                .orElseGet(() -> Survivors.none(topic));
        LaneWriter.PartInFlight inFlight = writer.begin(part, survivors.location());
        int[] index = {0};
        ahead.drain(part, record -> {
            if (!survivors.records().get(index[0]++)) {
                inFlight.send(record);
            }
        });
        return inFlight.bytes();
    }

    /** Kafka has copied the spare records. New arrays would live just long enough for the collector to copy them too. */
    private List<Encoded> encode(Part stretch, List<Encoded> spare) {
        Topic<?, ?> topic = stretch.topic();
        Encoded.Encoder<?, ?> encoder = new Encoded.Encoder<>(link.wire(), topic);
        List<Encoded> encoded = new ArrayList<>(stretch.size());
        records.make(stretch, (key, value) -> {
            // A trajectory whose series arrive together passes through the topology without waiting in its stores.
            int spread = key instanceof ObservationKey series
                    ? series.getScenarioId()
                    : topic.kind() == Topic.Kind.BY_STAGE ? order.stageOf(topic, stretch.first() + encoded.size()) : 0;
            byte[] over =
                    encoded.size() < spare.size() ? spare.get(encoded.size()).value() : new byte[0];
            encoded.add(encoder.encodeOver(over, spread, key, value));
        });
        return encoded;
    }

    private void declareComplete() {
        Map<Part, PartValue> locations = wasInverted()
                ? Map.of()
                : awaitInversion(null).locations(Objects.requireNonNull(topics.get(Topic.INVERTED)));
        BooleanSupplier done =
                () -> adoptStoredManifest() && manifest.getStatus().equals(Manifests.COMPLETE);
        lanes.complete(Plan.HEAD_LANE, () -> done.getAsBoolean() ? 0 : 1, lane -> {
            LaneWriter writer = lane.get();
            if (!done.getAsBoolean()) {
                RunValue complete = AvroBinary.of(RunValue.class).copy(manifest);
                complete.setStatus(Manifests.COMPLETE);
                complete.setCompletedAtMs(System.currentTimeMillis());
                writer.commitManifest(complete, locations);
                manifest = complete;
            }
        });
    }

    private Inversion awaitInversion(@Nullable ImpliedNoise into) {
        if (inversion == null) {
            Inversion watch = new Inversion(link, run.id(), manifest, options);
            watch.await(invertedStart, into);
            inversion = watch;
        }
        return inversion;
    }

    private boolean adoptStoredManifest() {
        Optional<RunValue> stored = catalog.manifest(run.id());
        stored.ifPresent(found -> manifest = Manifests.requireKnownFormat(run.id(), found));
        return stored.isPresent();
    }

    private List<Part> pending(List<Part> parts) {
        return parts.stream().filter(part -> !isHeld(part)).toList();
    }

    private boolean isHeld(Part part) {
        return catalog.location(run.id(), part)
                .filter(location ->
                        retained.holds(part, location) || (part.topic().equals(Topic.OBSERVATIONS) && wasInverted()))
                .isPresent();
    }

    private void report(Part part) {
        if (Plan.BODY.contains(part.topic()) && reported.add(part)) {
            options.progress().accept(part.size());
        }
    }
}
