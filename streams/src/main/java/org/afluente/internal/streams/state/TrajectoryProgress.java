package org.afluente.internal.streams.state;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.runstore.Republication;

/** Where a trajectory stands. */
public final class TrajectoryProgress {
    /** In place of a publication: the state went with a deleted run, whose vectors may still be on their topic. */
    public static final long ERASED = -1;

    private static final int NOISE_STATE = 6;
    /** A status is stored as its position here. */
    private static final List<Status> STORED_STATUSES =
            List.of(Status.AWAITING_MODEL, Status.OPEN, Status.FINISHED, Status.FORGOTTEN, Status.ABANDONED);

    public enum Status {
        AWAITING_MODEL,
        OPEN,
        /** Every stage is inverted, and the fingerprints of its values are still kept. */
        FINISHED,
        /** Finished so long ago that the fingerprints are gone. */
        FORGOTTEN,
        ABANDONED;

        boolean isClosed() {
            return this != AWAITING_MODEL && this != OPEN;
        }
    }

    public Status status = Status.AWAITING_MODEL;
    /** The position of the first stage that has no vector yet. */
    public int nextStage;

    public long waitingBytes;
    /** When the trajectory last moved on or began to wait. */
    public long sinceMs;
    /** Its entry in the index of deadlines, or 0. */
    public long deadlineMs;
    /** Indices within the class of the entities that have a value for the next stage. */
    public BitSet present = new BitSet();

    public NoiseStatistics noise = new NoiseStatistics();

    /** The {@link Republication} of the run in which it began, or {@link #ERASED}. It has an entry of its own. */
    public long publication = Republication.NONE;

    public static TrajectoryProgress decode(byte[] bytes) {
        ByteBuffer buffer = StateFormat.open(bytes);
        TrajectoryProgress progress = new TrajectoryProgress();
        progress.status = STORED_STATUSES.get(buffer.get());
        progress.nextStage = buffer.getInt();
        progress.sinceMs = buffer.getLong();
        progress.deadlineMs = buffer.getLong();
        if (!progress.status.isClosed()) {
            progress.waitingBytes = buffer.getLong();
            progress.noise = NoiseStatistics.of(StateFormat.takeDoubles(buffer, NOISE_STATE));
            progress.present = BitSet.valueOf(buffer);
        }
        return progress;
    }

    byte[] encode() {
        byte[] bits = present.toByteArray();
        int openBytes = status.isClosed() ? 0 : Long.BYTES + NOISE_STATE * Double.BYTES + bits.length;
        ByteBuffer buffer = StateFormat.allocate(1 + Integer.BYTES + 2 * Long.BYTES + openBytes)
                .put((byte) STORED_STATUSES.indexOf(status))
                .putInt(nextStage)
                .putLong(sinceMs)
                .putLong(deadlineMs);
        if (!status.isClosed()) {
            StateFormat.putDoubles(buffer.putLong(waitingBytes), noise.state()).put(bits);
        }
        return StateFormat.bytes(buffer);
    }

    /** Whether it began in another publication of its run than the {@code present} one. */
    public boolean isLeftFromBefore(long present) {
        return status != Status.AWAITING_MODEL && publication != present;
    }

    /** Forgets all but whether it had vectors. Nothing may be waiting. */
    public void erase() {
        publication = nextStage > 0 ? ERASED : Republication.NONE;
        status = Status.AWAITING_MODEL;
        nextStage = 0;
        noise = new NoiseStatistics();
    }

    /** Whether there is nothing to remember of it. */
    public boolean isBlank() {
        return nextStage == 0 && waitingBytes == 0;
    }

    /** When its status expires, or 0 if it never does. */
    public long deadline(StateRetention retention) {
        return switch (status) {
            case AWAITING_MODEL -> sinceMs + retention.modelWait().toMillis();
            case OPEN -> sinceMs + (waitingBytes > 0 ? retention.valueWait() : retention.idle()).toMillis();
            case FINISHED -> sinceMs + retention.recall().toMillis();
            case FORGOTTEN, ABANDONED -> 0;
        };
    }
}
