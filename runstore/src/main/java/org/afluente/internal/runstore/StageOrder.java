package org.afluente.internal.runstore;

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
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.schemas.kafka.Topic;

/**
 * Passes on inverted vectors so that each trajectory's come in the order of their stages, which lie on different
 * partitions and so arrive in any order. A trajectory goes by the key of its first vector. For one thread.
 */
public final class StageOrder {
    private final Consumer<FetchedRecord<InvertedKey, InvertedValue>> inOrder;
    private final Map<InvertedKey, Integer> nextStages = new HashMap<>();
    private final Map<InvertedKey, NavigableMap<Integer, FetchedRecord<InvertedKey, InvertedValue>>> early =
            new LinkedHashMap<>();

    public StageOrder(Consumer<FetchedRecord<InvertedKey, InvertedValue>> inOrder) {
        this.inOrder = inOrder;
    }

    /** The key of the first vector of this one's trajectory. */
    public static InvertedKey trajectoryOf(InvertedKey key) {
        return new InvertedKey(key.getRun(), key.getEntityClass(), key.getSource(), key.getScenarioId(), 0);
    }

    /** Names a vector's trajectory in a message. */
    public static String describe(InvertedKey key) {
        return key.getEntityClass() + " scenario " + key.getScenarioId() + " of source '" + key.getSource() + "'";
    }

    /** Reads the wanted vectors that the topic has now, and names the trajectories that have lost some. */
    public List<String> readAll(Logs logs, Predicate<InvertedKey> wanted) {
        var handler = Undecoded.withKeys(logs.keys(Topic.INVERTED), (key, record) -> {
            if (record.value() != null && wanted.test(key)) {
                add(new FetchedRecord<>(key, record, logs.values(Topic.INVERTED)));
            }
        });
        try (Logs.Tail tail = logs.tail(List.of(Topic.INVERTED))) {
            Runnable catchUp = () -> tail.catchUp(handler, () -> {});
            catchUp.run();
            return settle(catchUp);
        }
    }

    public void add(FetchedRecord<InvertedKey, InvertedValue> vector) {
        InvertedKey trajectory = trajectoryOf(vector.key());
        int stage = vector.key().getStagePosition();
        // A trajectory starts again when its run is deleted and published again.
        if (stage == 0 || stage == nextStages.getOrDefault(trajectory, 0)) {
            pass(trajectory, vector);
        } else {
            early.computeIfAbsent(trajectory, unused -> new TreeMap<>()).put(stage, vector.detached());
        }
    }

    /**
     * Passes on the vectors that wait now, and names the trajectories whose earlier stages never came. A stage is
     * committed no later than the next, so one more {@code catchUp}, which adds what it reads, brings all that exist.
     */
    public List<String> settle(Runnable catchUp) {
        Map<InvertedKey, Integer> due = new LinkedHashMap<>();
        early.forEach((trajectory, vectors) -> due.put(trajectory, vectors.lastKey()));
        if (!due.isEmpty()) {
            catchUp.run();
        }
        Set<InvertedKey> broken = new LinkedHashSet<>();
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
        return broken.stream().map(StageOrder::describe).toList();
    }

    /** Passes on a vector, and those that waited for it. */
    private void pass(InvertedKey trajectory, FetchedRecord<InvertedKey, InvertedValue> first) {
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
