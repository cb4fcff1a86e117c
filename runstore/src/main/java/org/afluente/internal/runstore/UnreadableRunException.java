package org.afluente.internal.runstore;

/** Kafka answers, but does not hold what was asked of a run. The message names the cause and the fix. */
public final class UnreadableRunException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The consumer's public reasons have the same names. */
    public enum Reason {
        NO_SUCH_RUN,
        INCOMPLETE,
        EXPIRED
    }

    private final Reason reason;

    UnreadableRunException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
