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
    /**
     * A live result is committed at once, unless the same step on the same thread asked for a commit less than this long
     * ago. It then waits for the next multiple of this, so that a burst and all of a thread's tasks share a commit.
     */
    private static final int LIVE_PERIOD_MS = 20;

    /** A live observation of this age shows that the thread is behind, and frequent commits would keep it there. */
    private static final int LATE_AGE_MS = 100;
    /** Takes the place of {@link #LIVE_PERIOD_MS} for such an observation. */
    private static final int LATE_PERIOD_MS = 200;

    /** A backlog has ended when no record has come for this long. */
    private static final int QUIET_MS = 50;

    /** Kept by thread, because a thread commits all its tasks together, and one may be idle while others are busy. */
    private static final ThreadLocal<ThreadTimes> TIMES = ThreadLocal.withInitial(ThreadTimes::new);

    enum Step {
        REKEY,
        INVERT
    }

    private static final class ThreadTimes {
        long lastRecordMs;
        final long[] lastLiveCommitMs = new long[Step.values().length];
    }

    private final Step step;
    private @Nullable Cancellable timer;
    private long timerDueMs;

    PromptCommit(Step step) {
        this.step = step;
    }

    /** {@code hadResult} is false for a value that only joined those that wait, so that no reader needs its commit. */
    @SuppressWarnings("EnumOrdinal") // The index never leaves the process.
    void afterRecord(ProcessorContext<?, ?> context, Observation observation, long timestampMs, boolean hadResult) {
        long nowMs = context.currentSystemTimeMs();
        ThreadTimes times = TIMES.get();
        times.lastRecordMs = nowMs;
        boolean live = hadResult
                && observation.endStage() - observation.firstStage() <= LIVE_VALUES
                && nowMs - timestampMs < LIVE_AGE_MS;
        int periodMs = nowMs - timestampMs < LATE_AGE_MS ? LIVE_PERIOD_MS : LATE_PERIOD_MS;
        long dueMs = live ? nowMs - nowMs % periodMs + periodMs : Long.MAX_VALUE;
        if (live && Math.abs(nowMs - times.lastLiveCommitMs[step.ordinal()]) >= periodMs) {
            times.lastLiveCommitMs[step.ordinal()] = nowMs;
            cancelTimer();
            context.commit();
        } else if (timer == null || dueMs < timerDueMs) {
            cancelTimer();
            timerDueMs = dueMs;
            Duration delay = Duration.ofMillis(Math.min(dueMs - nowMs, QUIET_MS));
            timer = context.schedule(delay, PunctuationType.WALL_CLOCK_TIME, firedMs -> {
                if (firedMs >= dueMs || firedMs - TIMES.get().lastRecordMs >= QUIET_MS) {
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
