package org.afluente.internal.streams.state;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.BytesSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Observations of trajectories that have begun, set aside unchecked while this instance lacks their model. They lie in
 * the progress store, under keys of their own, so the trajectory stays as it was whether or not the model comes.
 */
public final class HeldObservations {
    public static final char HELD = 'h';

    private final KeyValueStore<Bytes, byte[]> store;
    private final Map<TrajectoryId, Tally> tallies = new LinkedHashMap<>();
    private long totalBytes;

    private record Tally(long sinceMs, int count, long bytes) {}

    public HeldObservations(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
        try (KeyValueIterator<Bytes, byte[]> held =
                store.prefixScan(Bytes.wrap(new byte[] {HELD}), new BytesSerializer())) {
            held.forEachRemaining(entry -> {
                ByteBuffer value = StateFormat.open(entry.value);
                long heldAtMs = value.getLong();
                count(TrajectoryId.decode(entry.key.get(), 1), heldAtMs, value.remaining());
            });
        }
    }

    public boolean isEmpty() {
        return tallies.isEmpty();
    }

    public boolean has(TrajectoryId id) {
        return !tallies.isEmpty() && tallies.containsKey(id);
    }

    public List<TrajectoryId> trajectories() {
        return List.copyOf(tallies.keySet());
    }

    /** A trajectory that has been held since {@code timeMs} or before, or null. */
    public @Nullable TrajectoryId heldSince(long timeMs) {
        return tallies.entrySet().stream()
                .filter(entry -> entry.getValue().sinceMs() <= timeMs)
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(null);
    }

    /** False, with nothing added, if the trajectory is full or the partition would hold more than {@code room} bytes. */
    public boolean add(TrajectoryId id, Observation observation, long nowMs, long room) {
        Tally before = tallies.getOrDefault(id, new Tally(nowMs, 0, 0));
        int size = observation.size();
        if (before.bytes() + size > StateRetention.TRAJECTORY_BYTES || totalBytes + size > room) {
            return false;
        }
        ByteBuffer value = StateFormat.allocate(Long.BYTES + size).putLong(nowMs);
        observation.writeTo(value);
        store.put(id.key(HELD, before.count()), StateFormat.bytes(value));
        count(id, nowMs, size);
        return true;
    }

    /** Removes and returns those of a trajectory, in the order of their arrival. */
    public List<Observation> drain(TrajectoryId id) {
        Tally tally = tallies.remove(id);
        if (tally == null) {
            return List.of();
        }
        totalBytes -= tally.bytes();
        return ByteStores.drain(store, id.key(HELD)).stream()
                .map(value -> new Observation(
                        StateFormat.open(value).position(1 + Long.BYTES).slice()))
                .toList();
    }

    private void count(TrajectoryId id, long heldAtMs, int bytes) {
        totalBytes += bytes;
        tallies.merge(
                id,
                new Tally(heldAtMs, 1, bytes),
                (earlier, one) -> new Tally(earlier.sinceMs(), earlier.count() + 1, earlier.bytes() + bytes));
    }
}
