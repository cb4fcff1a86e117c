package org.afluente.internal.schemas.registry;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import org.afluente.internal.schemas.kafka.KafkaErrors;

/** Repeats a call that the schema registry did not answer. Safe for several threads. */
public final class RegistryRetry {
    private interface Policy {
        boolean triesAgain(int retries, Duration sinceFirstFailure);
    }

    private static final long PAUSE_MS = 250;

    /** For a command that writes: a restart of the registry should not end it. */
    public static final RegistryRetry FOR_30_SECONDS =
            new RegistryRetry((retries, elapsed) -> elapsed.toSeconds() < 30, retries -> PAUSE_MS);

    private final Policy policy;
    private final IntToLongFunction pauseMs;

    private RegistryRetry(Policy policy, IntToLongFunction pauseMs) {
        this.policy = policy;
        this.pauseMs = pauseMs;
    }

    /** For one request, by Confluent's settings: each pause is random, up to a limit that doubles. */
    public static RegistryRetry configured(Map<String, String> properties) {
        Map<String, String> settings = RegistryHttp.withoutPrefix(properties);
        int maxRetries = HttpTransport.number(settings, "max.retries", 3);
        long firstMs = HttpTransport.number(settings, "retries.wait.ms", 1_000);
        long maxMs = HttpTransport.number(settings, "retries.max.wait.ms", 20_000);
        return new RegistryRetry(
                (retries, elapsed) -> retries < maxRetries,
                retries -> ThreadLocalRandom.current().nextLong(Math.min(maxMs, firstMs << Math.min(retries, 30)) + 1));
    }

    public <T> T call(Supplier<T> action) {
        long firstFailure = 0;
        for (int retries = 0; ; retries++) {
            try {
                return action.get();
            } catch (RegistryUnavailableException e) {
                firstFailure = retries == 0 ? System.nanoTime() : firstFailure;
                if (!policy.triesAgain(retries, Duration.ofNanos(System.nanoTime() - firstFailure))) {
                    throw e;
                }
                KafkaErrors.pause(Duration.ofMillis(pauseMs.applyAsLong(retries)));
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
