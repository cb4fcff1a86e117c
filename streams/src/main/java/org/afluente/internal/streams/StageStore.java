package org.afluente.internal.streams;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Gathers the entities of a stage: holds each one's observations until every other has reached their stages too. They
 * stay in the heap until {@link #flush}, so a trajectory that comes whole between two commits is never written.
 */
final class StageStore {
    static final String NAME = "stages";
    private static final char PENDING = 'p';

    private final KeyValueStore<Bytes, byte[]> store;
    private final Map<TrajectoryId, Touched> touched = new HashMap<>();
    private long bytesRead;

    private record Touched(boolean hasEntries, Map<Integer, Pending> byEntity) {}

    StageStore(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
    }

    /** Changes to the result are written by the next flush. */
    Pending get(TrajectoryId id, Progress progress, int entityId) {
        Touched trajectory =
                touched.computeIfAbsent(id, unused -> new Touched(progress.waitingBytes > 0, new HashMap<>()));
        return trajectory.byEntity().computeIfAbsent(entityId, unused -> {
            byte[] stored = trajectory.hasEntries() ? store.get(id.key(PENDING, entityId)) : null;
            bytesRead += stored == null ? 0 : stored.length;
            return Pending.decode(stored);
        });
    }

    /** Since the last flush. */
    long bytesRead() {
        return bytesRead;
    }

    void flush() {
        touched.forEach(this::write);
        touched.clear();
        bytesRead = 0;
    }

    private void write(TrajectoryId id, Touched trajectory) {
        trajectory.byEntity().forEach((entityId, pending) -> {
            if (pending.differsFromStore()) {
                store.put(id.key(PENDING, entityId), pending.encode());
            }
        });
    }

    /** Takes out all that waits of a trajectory. */
    List<Observation> drain(TrajectoryId id) {
        Touched trajectory = touched.remove(id);
        if (trajectory != null) {
            write(id, trajectory);
        }
        return ByteStores.drain(store, id.key(PENDING)).stream()
                .flatMap(bytes -> Pending.decode(bytes).observations().stream())
                .toList();
    }
}
