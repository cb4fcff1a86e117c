package org.afluente.internal.streams;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.afluente.avro.RunValue;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.afluente.internal.streams.state.ProgressStore;
import org.afluente.internal.streams.state.TrajectoryId;
import org.afluente.internal.streams.state.TrajectoryProgress;
import org.afluente.internal.streams.topology.InversionTopology;
import org.afluente.internal.streams.topology.ModelCache;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads what waits from the changelog of the progress store, so it works from any process, with or without a topology. */
public final class WaitingView {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final Comparator<TrajectoryId> ORDER = Comparator.comparing(TrajectoryId::run)
            .thenComparing(TrajectoryId::entityClass)
            .thenComparing(TrajectoryId::source)
            .thenComparingInt(TrajectoryId::scenarioId);

    private WaitingView() {}

    /** By run, class, source and scenario. */
    public static List<WaitingTrajectory> read(ClusterSettings connection) {
        String changelog = InversionTopology.changelog(connection, ProgressStore.NAME);
        try (TopicAdmin topics = TopicAdmin.open(connection)) {
            if (!topics.existing().containsAll(List.of(changelog, connection.name(Topic.RUNS)))) {
                return List.of();
            }
        }
        Map<String, Object> settings =
                connection.clientProperties(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "50"));
        settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
        settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        try (TopicCodecs wire = new TopicCodecs(connection);
                var consumer =
                        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            Map<TrajectoryId, byte[]> open = new HashMap<>();
            scan(consumer, changelog, record -> {
                if (record.key()[0] == ProgressStore.OPEN) {
                    open.compute(TrajectoryId.decode(record.key(), 1), (key, earlier) -> record.value());
                }
            });
            Map<String, RunValue> manifests = new HashMap<>();
            scan(consumer, connection.name(Topic.RUNS), record -> addManifest(wire, record, manifests));
            return open.entrySet().stream()
                    .sorted(Map.Entry.comparingByKey(ORDER))
                    .map(entry -> describe(entry.getKey(), TrajectoryProgress.decode(entry.getValue()), manifests))
                    .toList();
        } catch (KafkaException e) {
            throw KafkaErrors.explain(connection, e);
        }
    }

    private static void addManifest(
            TopicCodecs wire, ConsumerRecord<byte[], byte[]> record, Map<String, RunValue> manifests) {
        try {
            String run =
                    wire.keys(Topic.RUNS).decode(record.key(), record.headers()).getRun();
            manifests.put(run, wire.values(Topic.RUNS).decode(record.value(), record.headers()));
        } catch (BadRecordException e) {
            // Not a manifest. The topology ignores it too.
        }
    }

    private static WaitingTrajectory describe(
            TrajectoryId id, TrajectoryProgress progress, Map<String, RunValue> manifests) {
        RunValue manifest = manifests.get(id.run());
        List<Integer> missing = List.of();
        if (manifest != null && progress.status == TrajectoryProgress.Status.OPEN) {
            int[] ids = ModelCache.slotIds(manifest, id.entityClass());
            missing = IntStream.range(0, ids.length)
                    .filter(entity -> !progress.present.get(entity))
                    .mapToObj(entity -> ids[entity])
                    .toList();
        }
        return new WaitingTrajectory(
                id,
                missing.isEmpty(),
                progress.nextStage,
                missing,
                progress.waitingBytes,
                Instant.ofEpochMilli(progress.sinceMs),
                Instant.ofEpochMilli(progress.deadlineMs));
    }

    private static void scan(
            KafkaConsumer<byte[], byte[]> consumer, String topic, Consumer<ConsumerRecord<byte[], byte[]>> action) {
        List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
            var records = consumer.poll(Duration.ofMillis(100));
            records.forEach(action);
            if (!records.isEmpty()) {
                deadline = System.nanoTime() + PATIENCE.toNanos();
            } else if (System.nanoTime() > deadline) {
                throw new org.apache.kafka.common.errors.TimeoutException(topic);
            }
        }
    }
}
