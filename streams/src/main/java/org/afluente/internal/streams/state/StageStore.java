package org.afluente.internal.streams.state;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Holds each entity's observations until the other entities have values for the same stages. Changes stay in the heap
 * until {@link #flush}, so a trajectory that arrives whole between two commits is never written.
 */
public final class StageStore {
    public static final String NAME = "stages";
    private static final char PENDING = 'p';

    private final KeyValueStore<Bytes, byte[]> store;
    private final Map<TrajectoryId, TouchedValues> touched = new HashMap<>();
    private long bytesRead;

    private record TouchedValues(boolean hasEntries, Map<Integer, PendingValues> byEntity) {}

    public StageStore(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
    }

    /** Changes to the result are written by the next flush. */
    public PendingValues get(TrajectoryId id, TrajectoryProgress progress, int entityId) {
        TouchedValues trajectory =
                touched.computeIfAbsent(id, unused -> new TouchedValues(progress.waitingBytes > 0, new HashMap<>()));
        return trajectory.byEntity().computeIfAbsent(entityId, unused -> {
            byte[] stored = trajectory.hasEntries() ? store.get(id.key(PENDING, entityId)) : null;
            bytesRead += stored == null ? 0 : stored.length;
            return PendingValues.decode(stored);
        });
    }

    /** Since the last flush. */
    public long bytesRead() {
        return bytesRead;
    }

    public void flush() {
        touched.forEach(this::write);
        touched.clear();
        bytesRead = 0;
    }

    private void write(TrajectoryId id, TouchedValues trajectory) {
        trajectory.byEntity().forEach((entityId, pending) -> {
            if (pending.differsFromStore()) {
                store.put(id.key(PENDING, entityId), pending.encode());
            }
        });
    }

    /** Removes and returns all the waiting observations of a trajectory. */
    public List<Observation> drain(TrajectoryId id) {
        TouchedValues trajectory = touched.remove(id);
        if (trajectory != null) {
            write(id, trajectory);
        }
        return ByteStores.drain(store, id.key(PENDING)).stream()
                .flatMap(bytes -> PendingValues.decode(bytes).observations().stream())
                .toList();
    }
}
