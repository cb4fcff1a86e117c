package org.afluente.internal.streams;

import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/** Brings the commit forward for a live value and for the end of a load, which would wait out the interval twice. */
final class PromptCommit {
    private static final int LIVE_VALUES = 4;
    /** A commit for each record would make a burst of them slower, not quicker. */
    private static final int BEAT_MS = 20;
    /** Older records are a backlog, which frequent commits would only keep from draining. */
    private static final int FRESH_MS = 1_000;

    private static final Duration QUIET = Duration.ofMillis(50);

    /** When the thread last had a record. All its tasks commit together, so one idle task is no reason to. */
    private static final ThreadLocal<long[]> LAST_RECORD_MS = ThreadLocal.withInitial(() -> new long[1]);

    private final ProcessorContext<?, ?> context;
    private @Nullable Cancellable due;
    private @Nullable Cancellable watch;

    PromptCommit(ProcessorContext<?, ?> context) {
        this.context = context;
    }

    void afterRecordOf(int values, long timestampMs) {
        if (values <= LIVE_VALUES && due == null && context.currentSystemTimeMs() - timestampMs < FRESH_MS) {
            // On a beat of the clock, so that the tasks of a thread share one commit.
            Duration delay = Duration.ofMillis(BEAT_MS - context.currentSystemTimeMs() % BEAT_MS);
            due = context.schedule(delay, PunctuationType.WALL_CLOCK_TIME, nowMs -> commit());
        }
        LAST_RECORD_MS.get()[0] = context.currentSystemTimeMs();
        if (due == null && watch == null) {
            watch = context.schedule(QUIET, PunctuationType.WALL_CLOCK_TIME, this::commitIfQuiet);
        }
    }

    private void commitIfQuiet(long nowMs) {
        if (nowMs - LAST_RECORD_MS.get()[0] >= QUIET.toMillis()) {
            Objects.requireNonNull(watch).cancel();
            watch = null;
            context.commit();
        }
    }

    private void commit() {
        Objects.requireNonNull(due).cancel();
        due = null;
        context.commit();
    }
}
