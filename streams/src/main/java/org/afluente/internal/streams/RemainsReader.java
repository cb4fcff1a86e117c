package org.afluente.internal.streams;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.ValidationKey;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.runstore.KafkaRun;
import org.afluente.internal.runstore.StageOrder;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.TrajectoryId;
import org.afluente.internal.streams.topology.Remains;

/** Reads the {@link Remains} of trajectories from Kafka, so that no processor waits for that inside a transaction. */
final class RemainsReader implements Remains.Finder, AutoCloseable {
    private final ClusterClients clients;
    private final ExecutorService thread = Parallel.pool(1);

    RemainsReader(ClusterClients clients) {
        this.clients = clients;
    }

    @Override
    public Future<Map<TrajectoryId, Remains>> find(Set<TrajectoryId> trajectories) {
        return thread.submit(() -> KafkaErrors.explaining(clients.settings(), () -> read(trajectories)));
    }

    private Map<TrajectoryId, Remains> read(Set<TrajectoryId> trajectories) {
        Map<InvertedKey, SortedMap<Integer, InvertedVector>> vectors = new HashMap<>();
        trajectories.forEach(id -> vectors.put(id.vectorKey(0), new TreeMap<>()));
        Function<InvertedKey, SortedMap<Integer, InvertedVector>> ofTrajectory =
                key -> Objects.requireNonNull(vectors.get(StageOrder.trajectoryOf(key)));
        new StageOrder(vector -> ofTrajectory
                        .apply(vector.key())
                        .putIfAbsent(
                                vector.key().getStagePosition(), KafkaRun.invertedVector(vector.key(), vector.value())))
                .readAll(clients, key -> vectors.containsKey(StageOrder.trajectoryOf(key)));
        Set<ValidationKey> statistics = new HashSet<>();
        clients.forEach(Topic.VALIDATION, (key, record) -> statistics.add(key));
        Map<TrajectoryId, Remains> remains = new HashMap<>();
        trajectories.forEach(id -> remains.put(
                id, new Remains(ofTrajectory.apply(id.vectorKey(0)), statistics.contains(id.statisticsKey()))));
        return remains;
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
