package org.afluente.internal.streams.state;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.afluente.internal.runstore.Republication;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The progress of every trajectory of a partition, with an index by deadline so that no timer scans the store. */
public final class ProgressStore {
    public static final String NAME = "progress";
    public static final char OPEN = 'o';
    public static final char CLOSED = 'c';

    /** Only the trajectories of a run that was deleted have such an entry. */
    public static final char PUBLICATION = 'g';

    private static final char DEADLINE = 'd';
    private static final int DEADLINE_LEAD = 1 + Long.BYTES;

    private final KeyValueStore<Bytes, byte[]> store;
    private final StateRetention retention;
    private final Map<TrajectoryId, TouchedProgress> touched = new HashMap<>();
    private long waitingBytes;
    private long awaitingModel;
    private long unfinished;
    /** No deadline is earlier, so the index need not be read before then. */
    private long earliestMs;

    private record TouchedProgress(
            TrajectoryProgress progress, byte @Nullable [] stored, boolean wasOpen, long storedPublication) {}

    public ProgressStore(KeyValueStore<Bytes, byte[]> store, StateRetention retention) {
        this.store = store;
        this.retention = retention;
        try (KeyValueIterator<Bytes, byte[]> open = store.range(first(OPEN), first(OPEN + 1))) {
            open.forEachRemaining(entry -> count(TrajectoryProgress.decode(entry.value), 1));
        }
    }

    /** Of the whole partition. Inside {@link #update} it leaves out the trajectory that is being updated. */
    public long waitingBytes() {
        return waitingBytes;
    }

    /** Lets {@code change} alter the progress of a trajectory, which is new and awaits its model if it is unknown. */
    public void update(TrajectoryId id, Consumer<TrajectoryProgress> change) {
        TrajectoryProgress progress = touched.computeIfAbsent(id, this::read).progress();
        count(progress, -1);
        change.accept(progress);
        count(progress, 1);
    }

    public boolean awaitsAModel() {
        return awaitingModel > 0;
    }

    /** The trajectories that have begun and not finished. */
    public long unfinished() {
        return unfinished;
    }

    /** Writes the changes made since the last call. */
    public void flush() {
        touched.forEach(this::write);
        touched.clear();
    }

    private TouchedProgress read(TrajectoryId id) {
        byte[] open = store.get(id.key(OPEN));
        byte[] stored = open != null ? open : store.get(id.key(CLOSED));
        TrajectoryProgress progress = stored == null ? new TrajectoryProgress() : TrajectoryProgress.decode(stored);
        progress.publication = publicationOf(store.get(id.key(PUBLICATION)));
        return new TouchedProgress(progress, stored, open != null, progress.publication);
    }

    /** From the value of a {@link #PUBLICATION} entry, or its absence. */
    public static long publicationOf(byte @Nullable [] value) {
        return value == null ? Republication.NONE : StateFormat.open(value).getLong();
    }

    private void write(TrajectoryId id, TouchedProgress entry) {
        TrajectoryProgress progress = entry.progress();
        boolean closed = progress.status.isClosed();
        index(id, progress, progress.isBlank() ? 0 : progress.deadline(retention));
        if (entry.stored() != null && (entry.wasOpen() == closed || progress.isBlank())) {
            store.put(id.key(entry.wasOpen() ? OPEN : CLOSED), null);
        }
        byte[] encoded = progress.encode();
        if (!progress.isBlank() && !Arrays.equals(entry.stored(), encoded)) {
            store.put(id.key(closed ? CLOSED : OPEN), encoded);
        }
        long publication = progress.isBlank() && progress.publication != TrajectoryProgress.ERASED
                ? Republication.NONE
                : progress.publication;
        if (publication != entry.storedPublication()) {
            store.put(
                    id.key(PUBLICATION),
                    publication == Republication.NONE
                            ? null
                            : StateFormat.bytes(StateFormat.allocate(Long.BYTES).putLong(publication)));
        }
    }

    private void count(TrajectoryProgress progress, int sign) {
        waitingBytes += sign * progress.waitingBytes;
        unfinished += progress.status.isClosed() || progress.isBlank() ? 0 : sign;
        awaitingModel += progress.status == TrajectoryProgress.Status.AWAITING_MODEL && !progress.isBlank() ? sign : 0;
    }

    private void index(TrajectoryId id, TrajectoryProgress progress, long deadlineMs) {
        if (deadlineMs == progress.deadlineMs) {
            return;
        }
        if (progress.deadlineMs != 0) {
            store.put(id.key(deadlineLead(progress.deadlineMs)), null);
        }
        if (deadlineMs != 0) {
            store.put(id.key(deadlineLead(deadlineMs)), StateFormat.allocate(0).array());
            earliestMs = Math.min(earliestMs, deadlineMs);
        }
        progress.deadlineMs = deadlineMs;
    }

    private static byte[] deadlineLead(long deadlineMs) {
        return ByteBuffer.allocate(DEADLINE_LEAD)
                .put((byte) DEADLINE)
                .putLong(deadlineMs)
                .array();
    }

    /** The trajectory whose deadline passed first, or null if none has. */
    public @Nullable TrajectoryId nextOverdue(long nowMs) {
        flush();
        if (nowMs < earliestMs) {
            return null;
        }
        try (KeyValueIterator<Bytes, byte[]> index =
                store.range(Bytes.wrap(deadlineLead(earliestMs)), Bytes.wrap(deadlineLead(Long.MAX_VALUE)))) {
            if (!index.hasNext()) {
                earliestMs = Long.MAX_VALUE;
                return null;
            }
            byte[] key = index.next().key.get();
            earliestMs = ByteBuffer.wrap(key).getLong(1);
            return earliestMs <= nowMs ? TrajectoryId.decode(key, DEADLINE_LEAD) : null;
        }
    }

    /** The first trajectory after {@code after} that awaits its model and is {@code ready}, or null. */
    public @Nullable TrajectoryId nextAwaitingModel(@Nullable TrajectoryId after, Predicate<TrajectoryId> ready) {
        return awaitsAModel()
                ? next(
                        OPEN,
                        after,
                        (id, progress) -> progress.status == TrajectoryProgress.Status.AWAITING_MODEL && ready.test(id))
                : null;
    }

    /** The first {@link #OPEN} or {@link #CLOSED} trajectory after {@code after} that is {@code wanted}, or null. */
    public @Nullable TrajectoryId next(
            char kind, @Nullable TrajectoryId after, BiPredicate<TrajectoryId, TrajectoryProgress> wanted) {
        flush();
        try (KeyValueIterator<Bytes, byte[]> entries =
                store.range(after == null ? first(kind) : after.key(kind), first(kind + 1))) {
            while (entries.hasNext()) {
                KeyValue<Bytes, byte[]> entry = entries.next();
                TrajectoryId id = TrajectoryId.decode(entry.key.get(), 1);
                if (!id.equals(after) && wanted.test(id, TrajectoryProgress.decode(entry.value))) {
                    return id;
                }
            }
            return null;
        }
    }

    private static Bytes first(int kind) {
        return Bytes.wrap(new byte[] {(byte) kind});
    }
}
