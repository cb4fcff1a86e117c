package org.afluente.internal.streams;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.streams.state.ProgressStore;
import org.afluente.internal.streams.state.StateFormat;
import org.afluente.internal.streams.state.TrajectoryId;
import org.afluente.internal.streams.state.TrajectoryProgress;
import org.afluente.internal.streams.topology.InversionTopology;
import org.afluente.internal.streams.topology.ModelCache;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Reads what waits from the changelog of the progress store, so it works from any process, with or without a topology. */
public final class WaitingView {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final Comparator<TrajectoryId> ORDER = Comparator.comparing(TrajectoryId::run)
            .thenComparing(TrajectoryId::entityClass)
            .thenComparing(TrajectoryId::source)
            .thenComparingInt(TrajectoryId::scenarioId);

    private WaitingView() {}

    /** By run, class, source and scenario. */
    public static List<WaitingTrajectory> read(ClusterSettings cluster) {
        try (ClusterClients clients = new ClusterClients(cluster)) {
            Map<TrajectoryId, TrajectoryProgress> open = readOpen(clients);
            Set<String> runs = open.keySet().stream().map(TrajectoryId::run).collect(Collectors.toSet());
            try (RunCatalog catalog = RunCatalog.ofManifests(clients, runs::contains)) {
                catalog.refresh();
                return open.entrySet().stream()
                        .map(entry -> describe(entry.getKey(), entry.getValue(), catalog))
                        .toList();
            }
        } catch (KafkaException e) {
            throw KafkaErrors.explain(cluster, e);
        }
    }

    private static Map<TrajectoryId, TrajectoryProgress> readOpen(ClusterClients clients) {
        String changelog = InversionTopology.changelog(clients.settings(), ProgressStore.NAME);
        Map<TrajectoryId, TrajectoryProgress> open = new TreeMap<>(ORDER);
        if (clients.topicAdmin().existing().contains(changelog)) {
            try (var consumer = clients.newConsumer("earliest")) {
                scan(consumer, changelog, record -> {
                    byte[] key = StateFormat.take(record.key(), record.key().remaining());
                    ByteBuffer value = record.value();
                    if (key[0] == ProgressStore.OPEN) {
                        open.compute(
                                TrajectoryId.decode(key, 1),
                                (id, earlier) -> value == null
                                        ? null
                                        : TrajectoryProgress.decode(StateFormat.take(value, value.remaining())));
                    }
                });
            }
        }
        return open;
    }

    private static WaitingTrajectory describe(TrajectoryId id, TrajectoryProgress progress, RunCatalog catalog) {
        RunValue manifest = catalog.manifest(id.run()).orElse(null);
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
            KafkaConsumer<ByteBuffer, ByteBuffer> consumer,
            String topic,
            Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> action) {
        List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
        consumer.assign(partitions);
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
            var records = consumer.poll(Duration.ofMillis(100));
            records.forEach(action);
            if (!records.isEmpty()) {
                deadline = System.nanoTime() + PATIENCE.toNanos();
            } else if (System.nanoTime() > deadline) {
                throw new TimeoutException(topic);
            }
        }
    }
}
