package org.afluente.internal.producer;

import java.time.Duration;
import java.util.function.Supplier;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;

/** Tries again, for a while, what failed because the registry was away. */
final class Outages {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private Outages() {}

    static <T> T outlast(Supplier<T> action) {
        long deadline = 0;
        for (boolean first = true; ; first = false) {
            try {
                return action.get();
            } catch (RegistryUnavailableException e) {
                deadline = first ? System.nanoTime() + PATIENCE.toNanos() : deadline;
                if (System.nanoTime() - deadline > 0) {
                    throw e;
                }
                KafkaErrors.pause(Duration.ofMillis(250));
            }
        }
    }

    static void outlastRunning(Runnable action) {
        outlast(() -> {
            action.run();
            return action;
        });
    }
}
