package org.afluente.consumer;

import org.jspecify.annotations.Nullable;

/** Why a run or a study could not be read, or a measurement not sent. The message names the cause and the fix. */
public final class AfluenteException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Later releases may add reasons. */
    public enum Reason {
        /** Kafka or the registry did not answer, refused the request, or gave what cannot be read. */
        UNAVAILABLE,
        /** A property is missing or malformed. */
        CONFIGURATION,
        /** No run has that id, several start with those digits, or the study has none. */
        NO_SUCH_RUN,
        /** The records are not published yet. */
        INCOMPLETE,
        /** The records were published and are gone. */
        EXPIRED,
        /** The run was made from other initial inflows than the caller's. */
        PAST_INFLOWS_CHANGED
    }

    private final Reason reason;

    public AfluenteException(Reason reason, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
