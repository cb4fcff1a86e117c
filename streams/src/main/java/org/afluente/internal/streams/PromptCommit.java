package org.afluente.internal.streams;

import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/** Brings the commit forward for a live value, which would otherwise wait out the commit interval twice. */
final class PromptCommit {
    private static final int LIVE_VALUES = 4;
    /** A commit for each record would make a burst of them slower, not quicker. */
    private static final int BEAT_MS = 20;
    /** Older records are a backlog, which frequent commits would only keep from draining. */
    private static final int FRESH_MS = 1_000;

    private final ProcessorContext<?, ?> context;
    private @Nullable Cancellable due;

    PromptCommit(ProcessorContext<?, ?> context) {
        this.context = context;
    }

    void afterRecordOf(int values, long timestampMs) {
        if (values <= LIVE_VALUES && due == null && context.currentSystemTimeMs() - timestampMs < FRESH_MS) {
            // On a beat of the clock, so that the tasks of a thread share one commit.
            Duration delay = Duration.ofMillis(BEAT_MS - context.currentSystemTimeMs() % BEAT_MS);
            due = context.schedule(delay, PunctuationType.WALL_CLOCK_TIME, nowMs -> commit());
        }
    }

    private void commit() {
        Objects.requireNonNull(due).cancel();
        due = null;
        context.commit();
    }
}
