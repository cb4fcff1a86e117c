package org.afluente.internal.model;

/** Bad usage or input: shown without a stack trace, with exit code 2. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** {@code place} is a file, with the row or key where one is known; {@code fix} is a whole sentence. */
    public InputException(String place, String problem, String fix) {
        this(place + ": " + problem + ".\n" + fix);
    }

    private InputException(String message) {
        super(message);
    }

    /** The same, with a further sentence after the fix. */
    public InputException adding(String sentence) {
        return new InputException(getMessage() + " " + sentence);
    }
}
