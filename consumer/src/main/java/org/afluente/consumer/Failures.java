package org.afluente.consumer;

import java.util.function.Supplier;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.Connection;
import org.afluente.internal.schemas.KafkaErrors;
import org.afluente.internal.schemas.RegistryUnavailableException;

/** Keeps internal exceptions inside. */
final class Failures {
    private Failures() {}

    static <T> T translating(Connection connection, Supplier<T> action) {
        try {
            return KafkaErrors.explaining(connection, action);
        } catch (InputException e) {
            throw misconfigured(e);
        } catch (FailureException | RegistryUnavailableException e) {
            throw new AfluenteException(AfluenteException.Reason.UNAVAILABLE, String.valueOf(e.getMessage()), e);
        }
    }

    static AfluenteException misconfigured(InputException cause) {
        return new AfluenteException(AfluenteException.Reason.CONFIGURATION, String.valueOf(cause.getMessage()), cause);
    }
}
