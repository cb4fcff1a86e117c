package org.afluente.internal.streams;

import java.nio.ByteBuffer;
import java.util.BitSet;
import org.afluente.internal.model.validation.NoiseStatistics;

/** Where a trajectory stands. */
final class Progress {
    private static final int NOISE_STATE = 6;

    enum Status {
        AWAITING_MODEL(0),
        OPEN(1),
        /** Every stage is inverted, and the fingerprints of its values are still kept. */
        FINISHED(2),
        FORGOTTEN(3),
        ABANDONED(4);

        private final int stored;

        Status(int stored) {
            this.stored = stored;
        }

        boolean isClosed() {
            return this != AWAITING_MODEL && this != OPEN;
        }
    }

    Status status = Status.AWAITING_MODEL;
    /** The position of the first stage that has no vector yet. */
    int nextStage;

    long waitingBytes;
    /** When the trajectory last moved on or began to wait. */
    long sinceMs;
    /** Its entry in the index of deadlines, or 0. */
    long deadlineMs;
    /** Indices within the class of the entities that have a value for the next stage. */
    BitSet present = new BitSet();

    NoiseStatistics noise = new NoiseStatistics();

    static Progress decode(byte[] bytes) {
        ByteBuffer buffer = Stored.open(bytes);
        Progress progress = new Progress();
        byte stored = buffer.get();
        for (Status status : Status.values()) {
            if (status.stored == stored) {
                progress.status = status;
            }
        }
        progress.nextStage = buffer.getInt();
        progress.sinceMs = buffer.getLong();
        progress.deadlineMs = buffer.getLong();
        if (!progress.status.isClosed()) {
            progress.waitingBytes = buffer.getLong();
            progress.noise = NoiseStatistics.of(Stored.takeDoubles(buffer, NOISE_STATE));
            progress.present = BitSet.valueOf(buffer);
        }
        return progress;
    }

    byte[] encode() {
        byte[] bits = present.toByteArray();
        int openBytes = status.isClosed() ? 0 : Long.BYTES + NOISE_STATE * Double.BYTES + bits.length;
        ByteBuffer buffer = Stored.allocate(1 + Integer.BYTES + 2 * Long.BYTES + openBytes)
                .put((byte) status.stored)
                .putInt(nextStage)
                .putLong(sinceMs)
                .putLong(deadlineMs);
        if (!status.isClosed()) {
            Stored.putDoubles(buffer.putLong(waitingBytes), noise.state()).put(bits);
        }
        return Stored.bytes(buffer);
    }

    /** Whether there is nothing to remember of it. */
    boolean isBlank() {
        return nextStage == 0 && waitingBytes == 0;
    }

    /** When its present state runs out, or 0 for a marker, which stays. */
    long deadline(Bounds bounds) {
        return switch (status) {
            case AWAITING_MODEL -> sinceMs + bounds.modelWait().toMillis();
            case OPEN -> sinceMs + (waitingBytes > 0 ? bounds.valueWait() : bounds.idle()).toMillis();
            case FINISHED -> sinceMs + bounds.recall().toMillis();
            case FORGOTTEN, ABANDONED -> 0;
        };
    }
}
