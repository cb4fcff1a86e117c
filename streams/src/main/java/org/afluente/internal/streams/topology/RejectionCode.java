package org.afluente.internal.streams.topology;

import org.afluente.internal.model.Labelled;

/** Why a record is on the rejected topic. The labels are its public codes. */
enum RejectionCode implements Labelled {
    NULL_KEY,
    NULL_VALUE,
    UNDECODABLE,
    TOO_LARGE,
    NO_VALUES,
    NOT_FINITE,
    OUT_OF_RANGE,
    UNKNOWN_RUN,
    UNUSABLE_MODEL,
    UNKNOWN_CLASS,
    UNKNOWN_ENTITY,
    UNKNOWN_STAGE,
    CONFLICT,
    IMPOSSIBLE_VALUE,
    TRAJECTORY_CLOSED,
    TOO_MUCH_WAITING,
    EXPIRED;

    Rejection because(String reason) {
        return new Rejection(this, reason);
    }
}
