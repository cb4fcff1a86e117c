package org.afluente.internal.streams.topology;

import java.util.function.LongSupplier;
import org.afluente.internal.streams.state.TrajectoryId;
import org.jspecify.annotations.Nullable;

/** Visits trajectories one at a time, and starts over whenever a revision has changed, as it has at first. */
final class Sweep {
    private final LongSupplier revision;
    private final Runnable atStart;
    private final Step step;
    private long sweptRevision = -1;
    private @Nullable TrajectoryId cursor;

    interface Step {
        /** Deals with the trajectory that follows {@code last}, and returns it; null where none is left. */
        @Nullable
        TrajectoryId after(@Nullable TrajectoryId last);
    }

    Sweep(LongSupplier revision, Runnable atStart, Step step) {
        this.revision = revision;
        this.atStart = atStart;
        this.step = step;
    }

    boolean isDue() {
        return cursor != null || revision.getAsLong() != sweptRevision;
    }

    /** Takes one step; false when none is due. */
    boolean next() {
        if (!isDue()) {
            return false;
        }
        if (cursor == null) {
            sweptRevision = revision.getAsLong();
            atStart.run();
        }
        cursor = step.after(cursor);
        return true;
    }
}
