package org.afluente.internal.streams;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The progress of every trajectory of a partition, with an index by deadline so that no timer scans the store. */
final class ProgressStore {
    static final String NAME = "progress";
    static final char OPEN = 'o';
    private static final char CLOSED = 'c';
    private static final char DEADLINE = 'd';
    private static final int DEADLINE_LEAD = 1 + Long.BYTES;
    private static final Bytes FIRST_OPEN = Bytes.wrap(new byte[] {OPEN});
    private static final Bytes PAST_OPEN = Bytes.wrap(new byte[] {OPEN + 1});

    private final KeyValueStore<Bytes, byte[]> store;
    private final Bounds bounds;
    private long waitingBytes;
    private long awaitingModel;
    /** No deadline is earlier, so the index is not even opened before then. */
    private long earliestMs;

    ProgressStore(KeyValueStore<Bytes, byte[]> store, Bounds bounds) {
        this.store = store;
        this.bounds = bounds;
        try (KeyValueIterator<Bytes, byte[]> open = store.range(FIRST_OPEN, PAST_OPEN)) {
            open.forEachRemaining(entry -> count(Progress.decode(entry.value), 1));
        }
    }

    long waitingBytes() {
        return waitingBytes;
    }

    /** Lets {@code change} alter the progress of a trajectory, which is new and awaits its model if it is unknown. */
    void update(TrajectoryId id, long nowMs, Consumer<Progress> change) {
        Bytes openKey = id.key(OPEN);
        byte[] open = store.get(openKey);
        byte[] before = open != null ? open : store.get(id.key(CLOSED));
        Progress progress = before == null ? new Progress() : Progress.decode(before);
        if (before == null) {
            progress.sinceMs = nowMs;
        } else {
            count(progress, -1);
        }
        change.accept(progress);

        boolean closed = progress.status.isClosed();
        boolean blank = progress.nextStage == 0 && progress.waitingBytes == 0;
        index(id, progress, blank ? 0 : progress.deadline(bounds));
        if (open != null && (blank || closed)) {
            store.put(openKey, null);
        }
        if (!blank) {
            count(progress, 1);
            byte[] after = progress.encode();
            if (!Arrays.equals(before, after)) {
                store.put(closed ? id.key(CLOSED) : openKey, after);
            }
        }
    }

    private void count(Progress progress, int sign) {
        waitingBytes += sign * progress.waitingBytes;
        awaitingModel += progress.status == Progress.Status.AWAITING_MODEL ? sign : 0;
    }

    private void index(TrajectoryId id, Progress progress, long deadlineMs) {
        if (deadlineMs == progress.deadlineMs) {
            return;
        }
        if (progress.deadlineMs != 0) {
            store.put(id.key(deadlineLead(progress.deadlineMs)), null);
        }
        if (deadlineMs != 0) {
            store.put(id.key(deadlineLead(deadlineMs)), Stored.allocate(0).array());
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
    @Nullable
    TrajectoryId nextOverdue(long nowMs) {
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

    /** The first trajectory from {@code from} on that awaits its model and is {@code ready}, or null. */
    @Nullable
    TrajectoryId nextAwaitingModel(@Nullable TrajectoryId from, Predicate<TrajectoryId> ready) {
        if (awaitingModel == 0) {
            return null;
        }
        try (KeyValueIterator<Bytes, byte[]> open =
                store.range(from == null ? FIRST_OPEN : from.key(OPEN), PAST_OPEN)) {
            while (open.hasNext()) {
                KeyValue<Bytes, byte[]> entry = open.next();
                TrajectoryId id = TrajectoryId.decode(entry.key.get(), 1);
                if (Progress.decode(entry.value).status == Progress.Status.AWAITING_MODEL && ready.test(id)) {
                    return id;
                }
            }
            return null;
        }
    }
}
