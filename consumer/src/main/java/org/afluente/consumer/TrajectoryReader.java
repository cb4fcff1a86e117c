package org.afluente.consumer;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.InvertedValue;
import org.afluente.internal.model.Text;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.StageOrder;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Reads a run's own trajectories from their parts, and live ones, which have no index, from the whole topic. */
final class TrajectoryReader {
    private static final Set<String> OWN_SOURCES = Set.of("historical", "external");

    private final Logs logs;
    private final RunReader reader;

    TrajectoryReader(Logs logs, RunReader reader) {
        this.logs = logs;
        this.reader = reader;
    }

    Trajectory read(String entityClass, String source, int scenario) {
        int[] entityIds = slotIds(entityClass);
        InvertedKey trajectory = new InvertedKey(reader.id(), entityClass, source, scenario, 0);
        long first = reader.sections().on(Topic.INVERTED).numberOf(trajectory);
        if (first != Section.FOREIGN) {
            long end = first + reader.manifest().getStages().size();
            return new Trajectory(
                    entityIds,
                    reader.read(Topic.INVERTED, LongStream.range(first, end).toArray(), FetchedRecord::value));
        }
        NavigableMap<Integer, InvertedValue> stages = live(trajectory);
        if (stages.isEmpty() && OWN_SOURCES.contains(source)) {
            throw notOwn(trajectory);
        }
        if (!stages.isEmpty() && stages.lastKey() >= stages.size()) {
            throw new AfluenteException(
                    AfluenteException.Reason.EXPIRED,
                    "Early stages are gone from " + logs.name(Topic.INVERTED) + " for "
                            + StageOrder.describe(trajectory) + " in run " + reader.id()
                            + ". Send its values again under another source or scenario id.",
                    null);
        }
        return new Trajectory(entityIds, stages.values());
    }

    private NavigableMap<Integer, InvertedValue> live(InvertedKey trajectory) {
        NavigableMap<Integer, InvertedValue> stages = new TreeMap<>();
        StageOrder order =
                new StageOrder(vector -> stages.putIfAbsent(vector.key().getStagePosition(), vector.value()));
        Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler = record -> {
            InvertedKey key = keyOrNull(record);
            if (key != null
                    && record.value() != null
                    && StageOrder.trajectoryOf(key).equals(trajectory)) {
                order.add(new FetchedRecord<>(key, record, logs.values(Topic.INVERTED)));
            }
        };
        try (Logs.Tail tail = logs.tail(List.of(Topic.INVERTED))) {
            Runnable catchUp = () -> tail.catchUp(handler, () -> {});
            catchUp.run();
            order.settle(catchUp);
        }
        return stages;
    }

    /** Fails on a key of this run that cannot be decoded: skipping it could cut a trajectory short in silence. */
    private @Nullable InvertedKey keyOrNull(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        return Undecoded.decodeOrNull(logs.keys(Topic.INVERTED), record.key(), record, (run, cause) -> {
            if (run.equals(reader.id())) {
                throw Undecoded.failure(run, record, cause);
            }
        });
    }

    private int[] slotIds(String entityClass) {
        List<String> others = new ArrayList<>();
        for (ClassLayout layout : reader.manifest().getClasses()) {
            if (!layout.getSlotIds().isEmpty()) {
                if (layout.getEntityClass().equals(entityClass)) {
                    return Manifests.ints(layout.getSlotIds());
                }
                others.add(layout.getEntityClass());
            }
        }
        throw new IllegalArgumentException(
                "the classes that take noise in run " + reader.id() + " are " + others + ", not " + entityClass);
    }

    private IllegalArgumentException notOwn(InvertedKey trajectory) {
        List<Integer> ids = reader.manifest().getObserved().stream()
                .filter(own -> own.getEntityClass().equals(trajectory.getEntityClass())
                        && own.getSource().equals(trajectory.getSource()))
                .flatMap(own -> own.getScenarioIds().stream())
                .toList();
        return new IllegalArgumentException("run " + reader.id() + " has no " + StageOrder.describe(trajectory)
                + ": it has " + (ids.isEmpty() ? "none" : Text.list(ids)));
    }
}
