package org.afluente.internal.model;

import org.jspecify.annotations.Nullable;

/** A warning. Findings that share a code are summarised together on screen. */
public record Finding(String code, String message, @Nullable Integer hydroId) {
    public Finding(String code, String message) {
        this(code, message, null);
    }
}
