package org.afluente.internal.schemas.registry;

import org.jspecify.annotations.Nullable;

/** No registry answered. The record may be valid, so try it again later. */
public final class RegistryUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;

    public RegistryUnavailableException(String message, @Nullable Throwable cause) {
        this(message, cause, 0);
    }

    RegistryUnavailableException(String message, @Nullable Throwable cause, int status) {
        super(message, cause);
        this.status = status;
    }

    /** The HTTP status of the last reply, or 0 where none came. */
    int status() {
        return status;
    }
}
