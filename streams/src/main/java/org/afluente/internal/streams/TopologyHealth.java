package org.afluente.internal.streams;

import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Decides from what the supervisor sees whether the topology is stalled. Safe for several threads. */
final class TopologyHealth {
    /** An instance that joins or leaves holds up the others for less than this. */
    private static final Duration REBALANCE = Duration.ofSeconds(15);

    private static final Duration SILENT_BROKERS = Duration.ofSeconds(5);
    /** After a failure the topology must run this long, or a record that fails each time would make health flicker. */
    private static final Duration PROBATION = Duration.ofSeconds(3);

    private final LongSupplier nanoTime;
    private @Nullable String failure;
    private boolean hasRun;
    private boolean running;
    private long changedNanos;
    private long answeredNanos;

    TopologyHealth(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    synchronized void observe(boolean isRunning) {
        if (isRunning != running) {
            running = isRunning;
            hasRun = true;
            changedNanos = nanoTime.getAsLong();
            answeredNanos = changedNanos;
        }
        if (running && hasPassed(PROBATION, changedNanos)) {
            failure = null;
        }
    }

    synchronized void brokersAnswered() {
        answeredNanos = nanoTime.getAsLong();
    }

    synchronized void failed(String cause) {
        observe(false);
        failure = cause;
    }

    /** Why the topology does no work, if it does none. */
    synchronized Optional<String> stall() {
        if (failure != null) {
            return Optional.of(failure);
        }
        if (!hasRun) {
            return Optional.of("The topology is starting.");
        }
        if (hasPassed(SILENT_BROKERS, answeredNanos)) {
            return Optional.of("Kafka does not answer.");
        }
        return !running && hasPassed(REBALANCE, changedNanos)
                ? Optional.of("The topology is waiting for its partitions, or restoring their state.")
                : Optional.empty();
    }

    private boolean hasPassed(Duration time, long sinceNanos) {
        return nanoTime.getAsLong() - sinceNanos >= time.toNanos();
    }
}
