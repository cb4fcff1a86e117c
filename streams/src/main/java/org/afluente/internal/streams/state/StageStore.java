package org.afluente.internal.streams.state;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Holds each entity's observations until the other entities have values for the same stages. Changes stay in the heap
 * until {@link #flush}, so a trajectory that arrives whole between two commits is never written. A large one stays in
 * the heap after it, while there is room, so that it need not be read back entity by entity.
 */
public final class StageStore {
    public static final String NAME = "stages";
    private static final char PENDING = 'p';

    /** The most that a partition keeps of what it has written. */
    private static final long MOST_KEPT_BYTES =
            Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 32);

    /** The room is left to trajectories of at least this size. */
    private static final int SMALLEST_KEPT_BYTES = 8 << 10;

    private final KeyValueStore<Bytes, byte[]> store;
    private final Map<TrajectoryId, HeapValues> touched = new HashMap<>();
    private final Map<TrajectoryId, HeapValues> kept = new HashMap<>();
    private long keptBytes;
    private long bytesRead;

    /** {@code storeHasOthers} is false where the store has no entry beyond those of {@code byEntity}. */
    private record HeapValues(boolean storeHasOthers, Map<Integer, PendingValues> byEntity) {
        long heapBytes() {
            long bytes = 0;
            for (PendingValues pending : byEntity.values()) {
                bytes += pending.heapBytes();
            }
            return bytes;
        }
    }

    public StageStore(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
    }

    /** Changes to the result are written by the next flush. */
    public PendingValues get(TrajectoryId id, TrajectoryProgress progress, int entityId) {
        HeapValues trajectory = touched.get(id);
        if (trajectory == null) {
            trajectory = Objects.requireNonNullElseGet(
                    takeKept(id), () -> new HeapValues(progress.waitingBytes > 0, new HashMap<>()));
            touched.put(id, trajectory);
        }
        PendingValues pending = trajectory.byEntity().get(entityId);
        if (pending == null) {
            byte[] stored = trajectory.storeHasOthers() ? store.get(id.key(PENDING, entityId)) : null;
            bytesRead += stored == null ? 0 : stored.length;
            pending = PendingValues.decode(stored);
            trajectory.byEntity().put(entityId, pending);
        }
        return pending;
    }

    /** Since the last flush. */
    public long bytesRead() {
        return bytesRead;
    }

    public void flush() {
        touched.forEach((id, trajectory) -> {
            write(id, trajectory);
            keep(id, trajectory);
        });
        touched.clear();
        bytesRead = 0;
    }

    private void write(TrajectoryId id, HeapValues trajectory) {
        trajectory.byEntity().forEach((entityId, pending) -> {
            if (pending.differsFromStore()) {
                store.put(id.key(PENDING, entityId), pending.encode());
                pending.markStored();
            }
        });
    }

    /** Starts afresh when it is full, so that trajectories which never finish do not hold the room for ever. */
    private void keep(TrajectoryId id, HeapValues trajectory) {
        if (!trajectory.storeHasOthers()) {
            trajectory.byEntity().values().removeIf(PendingValues::isEmpty);
        }
        long bytes = trajectory.heapBytes();
        if (bytes < SMALLEST_KEPT_BYTES
                || bytes > MOST_KEPT_BYTES
                || trajectory.byEntity().values().stream().allMatch(PendingValues::isEmpty)) {
            return;
        }
        if (keptBytes + bytes > MOST_KEPT_BYTES) {
            kept.clear();
            keptBytes = 0;
        }
        kept.put(id, trajectory);
        keptBytes += bytes;
    }

    private @Nullable HeapValues takeKept(TrajectoryId id) {
        HeapValues trajectory = kept.remove(id);
        keptBytes -= trajectory == null ? 0 : trajectory.heapBytes();
        return trajectory;
    }

    /** Removes and returns all the waiting observations of a trajectory. */
    public List<Observation> drain(TrajectoryId id) {
        takeKept(id);
        HeapValues trajectory = touched.remove(id);
        if (trajectory != null) {
            write(id, trajectory);
        }
        return ByteStores.drain(store, id.key(PENDING)).stream()
                .flatMap(bytes -> PendingValues.decode(bytes).observations().stream())
                .toList();
    }
}
