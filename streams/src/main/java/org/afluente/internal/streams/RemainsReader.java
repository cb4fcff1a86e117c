package org.afluente.internal.streams;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.afluente.avro.ValidationKey;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.KafkaRun;
import org.afluente.internal.runstore.LogTail;
import org.afluente.internal.runstore.StageOrder;
import org.afluente.internal.runstore.TrajectoryName;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Validations;
import org.afluente.internal.streams.topology.Remains;

/** Reads the {@link Remains} of trajectories from Kafka, so that no processor waits for that inside a transaction. */
final class RemainsReader implements Remains.Finder, AutoCloseable {
    private final ClusterClients clients;
    private final ExecutorService thread = Parallel.pool(1);

    RemainsReader(ClusterClients clients) {
        this.clients = clients;
    }

    @Override
    public Future<Map<TrajectoryName, Remains>> find(Set<TrajectoryName> trajectories) {
        return thread.submit(() -> KafkaErrors.explaining(clients.settings(), () -> read(trajectories)));
    }

    private Map<TrajectoryName, Remains> read(Set<TrajectoryName> trajectories) {
        Map<TrajectoryName, SortedMap<Integer, InvertedVector>> vectors = new HashMap<>();
        trajectories.forEach(trajectory -> vectors.put(trajectory, new TreeMap<>()));
        new StageOrder(vector -> Objects.requireNonNull(vectors.get(TrajectoryName.of(vector.key())))
                        .putIfAbsent(
                                vector.key().getStagePosition(), KafkaRun.invertedVector(vector.key(), vector.value())))
                .readAll(clients, key -> trajectories.contains(TrajectoryName.of(key)));
        Set<ValidationKey> statistics = new HashSet<>();
        try (LogTail tail = new LogTail(clients, List.of(Topic.VALIDATION))) {
            tail.catchUp(
                    record -> statistics.add(
                            FetchedRecord.keyOrNull(clients.codecs().keys(Topic.VALIDATION), record)),
                    () -> {});
        }
        Map<TrajectoryName, Remains> remains = new HashMap<>();
        vectors.forEach((name, own) -> remains.put(
                name,
                new Remains(
                        own,
                        statistics.contains(Validations.trajectoryKey(
                                name.run(), name.entityClass(), name.source(), name.scenarioId())))));
        return remains;
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
