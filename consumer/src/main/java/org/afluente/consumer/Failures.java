package org.afluente.consumer;

import java.util.function.Supplier;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.runstore.UnreadableRunException;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.apache.kafka.common.errors.InterruptException;

/** Turns internal exceptions into {@link AfluenteException}s, the only ones of ours that a solver can name. */
final class Failures {
    private Failures() {}

    static <T> T translating(ClusterSettings settings, Supplier<T> action) {
        // A loop whose reading keeps ahead never waits, and would not notice otherwise.
        requireUninterrupted();
        try {
            return KafkaErrors.explaining(settings, action);
        } catch (UnreadableRunException e) {
            throw new AfluenteException(
                    AfluenteException.Reason.valueOf(e.reason().name()), String.valueOf(e.getMessage()), null);
        } catch (InputException e) {
            throw misconfigured(e);
        } catch (FailureException | RegistryUnavailableException e) {
            requireUninterrupted(); // A request to the registry cannot be interrupted, and may have failed since.
            throw new AfluenteException(AfluenteException.Reason.UNAVAILABLE, String.valueOf(e.getMessage()), e);
        }
    }

    static void running(ClusterSettings settings, Runnable action) {
        translating(settings, () -> {
            action.run();
            return action;
        });
    }

    private static void requireUninterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptException(new InterruptedException());
        }
    }

    static AfluenteException misconfigured(InputException cause) {
        return new AfluenteException(AfluenteException.Reason.CONFIGURATION, String.valueOf(cause.getMessage()), cause);
    }
}
