package org.afluente.internal.model;

/** An expected failure of the surroundings, such as a port in use: shown without a stack trace, with exit code 1. */
public final class FailureException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public FailureException(String message) {
        super(message);
    }

    public FailureException(String message, Throwable cause) {
        super(message, cause);
    }
}
