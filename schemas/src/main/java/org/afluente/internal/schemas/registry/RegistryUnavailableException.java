package org.afluente.internal.schemas.registry;

import org.jspecify.annotations.Nullable;

/** No registry answered. The record may be valid, so try it again later. */
public final class RegistryUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public RegistryUnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
