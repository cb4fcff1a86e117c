package org.afluente.internal.schemas.registry;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.schemas.kafka.KafkaErrors;

/** Repeats a call that failed because of the schema registry. Safe for several threads. */
public final class RegistryRetry {
    private interface Policy {
        boolean triesAgain(RuntimeException failure, int retries, Duration sinceFirstFailure);
    }

    private static final long PAUSE_MS = 250;

    /** For a command that writes: a restart of the registry should not end it. */
    public static final RegistryRetry FOR_30_SECONDS = new RegistryRetry(
            (failure, retries, elapsed) -> failure instanceof RegistryUnavailableException && elapsed.toSeconds() < 30,
            retries -> PAUSE_MS,
            message -> {});

    private final Policy policy;
    private final IntToLongFunction pauseMs;
    private final Consumer<String> warnings;
    private final AtomicBoolean warned = new AtomicBoolean();

    private RegistryRetry(Policy policy, IntToLongFunction pauseMs, Consumer<String> warnings) {
        this.policy = policy;
        this.pauseMs = pauseMs;
        this.warnings = warnings;
    }

    /** For one request, by Confluent's settings: each pause is random, up to a limit that doubles. */
    static RegistryRetry configured(Map<String, String> properties) {
        int maxRetries = HttpTransport.number(properties, "max.retries", 3);
        long firstMs = HttpTransport.number(properties, "retries.wait.ms", 1_000);
        long maxMs = HttpTransport.number(properties, "retries.max.wait.ms", 20_000);
        return new RegistryRetry(
                (failure, retries, elapsed) -> failure instanceof RegistryUnavailableException && retries < maxRetries,
                retries -> ThreadLocalRandom.current().nextLong(Math.min(maxMs, firstMs << Math.min(retries, 30)) + 1),
                message -> {});
    }

    /** For a service, which also waits out refusals. It warns once for each outage, however many threads wait. */
    public static RegistryRetry untilStopped(BooleanSupplier stopping, Consumer<String> warnings) {
        return new RegistryRetry(
                (failure, retries, elapsed) -> !stopping.getAsBoolean(), retries -> PAUSE_MS, warnings);
    }

    public <T> T call(Supplier<T> action) {
        long firstFailure = 0;
        boolean warnedHere = false;
        try {
            for (int retries = 0; ; retries++) {
                try {
                    return action.get();
                } catch (RegistryUnavailableException | FailureException e) {
                    firstFailure = retries == 0 ? System.nanoTime() : firstFailure;
                    if (!policy.triesAgain(e, retries, Duration.ofNanos(System.nanoTime() - firstFailure))) {
                        throw e;
                    }
                    if (warned.compareAndSet(false, true)) {
                        warnedHere = true;
                        warnings.accept(String.valueOf(e.getMessage()));
                    }
                    KafkaErrors.pause(Duration.ofMillis(pauseMs.applyAsLong(retries)));
                }
            }
        } finally {
            if (warnedHere) {
                warned.set(false);
            }
        }
    }

    public void run(Runnable action) {
        call(() -> {
            action.run();
            return true;
        });
    }
}
