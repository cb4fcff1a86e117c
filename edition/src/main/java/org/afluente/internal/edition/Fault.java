package org.afluente.internal.edition;

import org.afluente.internal.model.Labelled;

/** Why a measurement or a forecast is not taken. {@code problem} has no full stop, and {@code fix} is a sentence. */
public record Fault(Code code, String problem, String fix) {
    /** The labels are public, on the rejected topic. */
    public enum Code implements Labelled {
        NULL_KEY,
        UNDECODABLE,
        UNKNOWN_ENTITY,
        BAD_DATES,
        NOT_FINITE,
        OUT_OF_RANGE,
        TOO_FAR_AHEAD,
        IMPLAUSIBLE,
        UNEVEN_MEMBERS,
        PARTIAL_STAGE;

        public Fault because(String problem, String fix) {
            return new Fault(this, problem, fix);
        }
    }
}
