package org.afluente.internal.streams;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.runstore.Republication;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.HeldObservations;
import org.afluente.internal.streams.state.ProgressStore;
import org.afluente.internal.streams.state.StateFormat;
import org.afluente.internal.streams.state.TrajectoryId;
import org.afluente.internal.streams.state.TrajectoryProgress;
import org.afluente.internal.streams.topology.InversionTopology;
import org.afluente.internal.streams.topology.Publications;
import org.afluente.internal.streams.topology.StoredModels;
import org.afluente.internal.streams.topology.StoredModels.UnusableModelException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** Reads what waits from the changelog of the progress store, so it works from any process, with or without a topology. */
public final class WaitingView {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final Comparator<TrajectoryId> ORDER = Comparator.comparing(TrajectoryId::run)
            .thenComparing(TrajectoryId::entityClass)
            .thenComparing(TrajectoryId::source)
            .thenComparingInt(TrajectoryId::scenarioId);

    private final ClusterClients clients;
    private final Map<TrajectoryId, TrajectoryProgress> open = new TreeMap<>(ORDER);
    private final Map<TrajectoryId, Long> beganIn = new HashMap<>();
    private final Publications publications = new Publications();
    private final Set<Bytes> heldKeys = new HashSet<>();
    private final Map<Topic<?, ?>, Map<Bytes, byte[]>> entries = new HashMap<>();
    private final Map<List<?>, ClassState> classes = new HashMap<>();
    private final StoredModels models;

    /** {@code slotIds} is null while the model is awaited. */
    private record ClassState(
            int @Nullable [] slotIds, @Nullable String problem) {}

    private WaitingView(ClusterClients clients) {
        this.clients = clients;
        // The models are read only if some trajectory awaits them.
        models = new StoredModels(
                clients.codecs(),
                (topic, name) ->
                        entries.computeIfAbsent(topic, this::readEntries).get(name));
    }

    /** By run, class, source and scenario. */
    public static List<WaitingTrajectory> read(ClusterSettings cluster) {
        try (ClusterClients clients = new ClusterClients(cluster)) {
            return new WaitingView(clients).describeAll();
        } catch (KafkaException e) {
            throw KafkaErrors.explain(cluster, e);
        }
    }

    private List<WaitingTrajectory> describeAll() {
        scan(InversionTopology.changelog(clients.settings(), ProgressStore.NAME), this::addProgress);
        if (!open.isEmpty()) {
            TopologyRegistry.requireThatOfRuns(clients.settings());
            entries.put(Topic.RUNS, readEntries(Topic.RUNS));
        }
        Set<TrajectoryId> held =
                heldKeys.stream().map(key -> TrajectoryId.decode(key.get(), 1)).collect(Collectors.toSet());
        open.forEach((id, progress) -> progress.publication = beganIn.getOrDefault(id, Republication.NONE));
        // The topology drops what a deleted run left, but it may not have run since.
        return open.entrySet().stream()
                .filter(entry -> held.contains(entry.getKey())
                        || !entry.getValue()
                                .isLeftFromBefore(publications.of(entry.getKey().run())))
                .map(entry -> describe(entry.getKey(), entry.getValue(), held.contains(entry.getKey())))
                .toList();
    }

    private void addProgress(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        byte[] key = bytes(record.key());
        ByteBuffer value = record.value();
        if (key[0] == ProgressStore.OPEN) {
            open.compute(
                    TrajectoryId.decode(key, 1),
                    (id, earlier) -> value == null ? null : TrajectoryProgress.decode(bytes(value)));
        } else if (key[0] == ProgressStore.PUBLICATION) {
            beganIn.put(TrajectoryId.decode(key, 1), ProgressStore.publicationOf(value == null ? null : bytes(value)));
        } else if (key[0] == HeldObservations.HELD && value == null) {
            heldKeys.remove(Bytes.wrap(key));
        } else if (key[0] == HeldObservations.HELD) {
            heldKeys.add(Bytes.wrap(key));
        }
    }

    private WaitingTrajectory describe(TrajectoryId id, TrajectoryProgress progress, boolean held) {
        boolean awaitsModel = held || progress.status != TrajectoryProgress.Status.OPEN;
        ClassState state = classes.computeIfAbsent(
                List.of(id.run(), id.entityClass(), awaitsModel), unused -> classState(id, awaitsModel));
        int[] ids = Objects.requireNonNullElse(state.slotIds(), new int[0]);
        List<Integer> missing = IntStream.range(0, ids.length)
                .filter(entity -> !progress.present.get(entity))
                .mapToObj(entity -> ids[entity])
                .toList();
        return new WaitingTrajectory(
                id,
                missing.isEmpty(),
                state.problem(),
                progress.nextStage,
                missing,
                progress.waitingBytes,
                Instant.ofEpochMilli(progress.sinceMs),
                Instant.ofEpochMilli(progress.deadlineMs));
    }

    private ClassState classState(TrajectoryId id, boolean awaitsModel) {
        try {
            if (awaitsModel) {
                models.load(id.run(), id.entityClass());
                return new ClassState(null, null);
            }
            return new ClassState(models.slotIds(id.run(), id.entityClass()), null);
        } catch (UnusableModelException e) {
            return new ClassState(null, e.getMessage());
        }
    }

    /** The manifests or the models of the runs that have a trajectory waiting. */
    private Map<Bytes, byte[]> readEntries(Topic<?, ?> topic) {
        Set<String> runs = open.keySet().stream().map(TrajectoryId::run).collect(Collectors.toSet());
        Map<Bytes, byte[]> found = new HashMap<>();
        scan(clients.name(topic), record -> {
            SpecificRecord key = Undecoded.keyOrNull(clients.keys(topic), record);
            if (topic.equals(Topic.RUNS)) {
                publications.add(key, record);
            }
            if (key != null && runs.contains(Section.runOf(key))) {
                ByteBuffer value = record.value();
                found.compute(
                        StoredModels.name(key),
                        (name, earlier) -> value == null ? null : StoredModels.entry(bytes(value), record.headers()));
            }
        });
        return found;
    }

    private static byte[] bytes(ByteBuffer view) {
        return StateFormat.take(view, view.remaining());
    }

    /** Never waits for an open transaction. */
    private void scan(String topic, Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> action) {
        AtomicLong lastRecordNanos = new AtomicLong(System.nanoTime());
        clients.scan(
                topic,
                clients.settled(topic, clients.whole(topic)),
                record -> {
                    action.accept(record);
                    lastRecordNanos.set(System.nanoTime());
                    return true;
                },
                () -> {
                    if (System.nanoTime() - lastRecordNanos.get() > PATIENCE.toNanos()) {
                        throw new TimeoutException(topic);
                    }
                });
    }
}
