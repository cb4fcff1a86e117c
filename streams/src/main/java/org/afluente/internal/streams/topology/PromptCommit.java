package org.afluente.internal.streams.topology;

import java.time.Duration;
import org.afluente.internal.streams.state.Observation;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/**
 * Asks for an early commit after a live value and at the end of a backlog. Without it, a result would wait for the commit
 * interval twice: before the repartition topic and after it.
 */
final class PromptCommit {
    /** An observation is live if it has at most this many values, and is younger than {@link #LIVE_AGE_MS}. */
    private static final int LIVE_VALUES = 4;
    /** Older records are a backlog, which frequent commits would slow down. */
    private static final int LIVE_AGE_MS = 1_000;
    /** Live values are committed at the next multiple of this, so that a burst and all of a thread's tasks share a commit. */
    private static final int LIVE_PERIOD_MS = 20;
    /** A backlog has ended when no record has come for this long. */
    private static final int QUIET_MS = 50;
    /** Kept by thread, because a thread commits all its tasks together, and one may be idle while others are busy. */
    private static final ThreadLocal<long[]> LAST_RECORD_MS = ThreadLocal.withInitial(() -> new long[1]);

    private @Nullable Cancellable timer;
    private boolean liveValueWaits;

    void afterRecord(ProcessorContext<?, ?> context, Observation observation, long timestampMs) {
        long nowMs = context.currentSystemTimeMs();
        LAST_RECORD_MS.get()[0] = nowMs;
        boolean live =
                observation.endStage() - observation.firstStage() <= LIVE_VALUES && nowMs - timestampMs < LIVE_AGE_MS;
        if (timer == null || (live && !liveValueWaits)) {
            cancelTimer();
            liveValueWaits = live;
            Duration delay = Duration.ofMillis(live ? LIVE_PERIOD_MS - nowMs % LIVE_PERIOD_MS : QUIET_MS);
            timer = context.schedule(delay, PunctuationType.WALL_CLOCK_TIME, firedMs -> {
                if (live || firedMs - LAST_RECORD_MS.get()[0] >= QUIET_MS) {
                    cancelTimer();
                    context.commit();
                }
            });
        }
    }

    private void cancelTimer() {
        if (timer != null) {
            timer.cancel();
            timer = null;
        }
    }
}
