package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.InvertedValue;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Passes on inverted vectors so that each trajectory's come in the order of their stages, which lie on different
 * partitions and so arrive in any order. For one thread.
 */
public final class StageOrder {
    private final Consumer<FetchedRecord<InvertedKey, InvertedValue>> inOrder;
    private final Map<TrajectoryName, Integer> nextStages = new HashMap<>();
    private final Map<TrajectoryName, NavigableMap<Integer, FetchedRecord<InvertedKey, InvertedValue>>> early =
            new LinkedHashMap<>();

    public StageOrder(Consumer<FetchedRecord<InvertedKey, InvertedValue>> inOrder) {
        this.inOrder = inOrder;
    }

    /** Reads the wanted vectors that the topic has now, and returns the trajectories that have lost some. */
    public List<TrajectoryName> readAll(ClusterClients clients, Predicate<InvertedKey> wanted) {
        Codec<InvertedKey> keys = clients.codecs().keys(Topic.INVERTED);
        Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler = record -> {
            InvertedKey key = FetchedRecord.keyOrNull(keys, record);
            if (key != null && record.value() != null && wanted.test(key)) {
                add(new FetchedRecord<>(key, record, clients.codecs().values(Topic.INVERTED)));
            }
        };
        try (LogTail tail = new LogTail(clients, List.of(Topic.INVERTED))) {
            Runnable catchUp = () -> tail.catchUp(handler, () -> {});
            catchUp.run();
            return settle(catchUp);
        }
    }

    public void add(FetchedRecord<InvertedKey, InvertedValue> vector) {
        TrajectoryName trajectory = TrajectoryName.of(vector.key());
        int stage = vector.key().getStagePosition();
        // A trajectory starts again when its run is deleted and published again.
        if (stage == 0 || stage == nextStages.getOrDefault(trajectory, 0)) {
            pass(trajectory, vector);
        } else {
            early.computeIfAbsent(trajectory, unused -> new TreeMap<>()).put(stage, vector.detached());
        }
    }

    /**
     * Passes on the vectors that wait now, and returns the trajectories whose earlier stages never came. A stage is
     * committed no later than the next, so one more {@code catchUp}, which adds what it reads, brings all that exist.
     */
    public List<TrajectoryName> settle(Runnable catchUp) {
        Map<TrajectoryName, Integer> due = new LinkedHashMap<>();
        early.forEach((trajectory, vectors) -> due.put(trajectory, vectors.lastKey()));
        if (!due.isEmpty()) {
            catchUp.run();
        }
        Set<TrajectoryName> broken = new LinkedHashSet<>();
        due.forEach((trajectory, last) -> {
            for (var left = early.get(trajectory);
                    left != null && left.firstKey() <= last;
                    left = early.get(trajectory)) {
                if (left.firstKey() > nextStages.getOrDefault(trajectory, 0)) {
                    broken.add(trajectory);
                }
                pass(trajectory, left.pollFirstEntry().getValue());
            }
        });
        return List.copyOf(broken);
    }

    /** Passes on a vector, and those that waited for it. */
    private void pass(TrajectoryName trajectory, FetchedRecord<InvertedKey, InvertedValue> first) {
        Map<Integer, FetchedRecord<InvertedKey, InvertedValue>> waiting = early.get(trajectory);
        int stage = first.key().getStagePosition();
        for (var vector = first; vector != null; vector = waiting == null ? null : waiting.remove(stage)) {
            inOrder.accept(vector);
            stage++;
        }
        nextStages.put(trajectory, stage);
        if (waiting != null && waiting.isEmpty()) {
            early.remove(trajectory);
        }
    }
}
