package org.afluente.internal.streams;

import org.afluente.internal.model.Labelled;

/** Why a record is on the rejected topic. The labels are its public codes. */
enum Fault implements Labelled {
    NULL_KEY,
    NULL_VALUE,
    UNDECODABLE,
    TOO_LARGE,
    NO_VALUES,
    NOT_FINITE,
    UNKNOWN_RUN,
    UNKNOWN_CLASS,
    UNKNOWN_ENTITY,
    UNKNOWN_STAGE,
    CONFLICT,
    IMPOSSIBLE_VALUE,
    TRAJECTORY_CLOSED,
    TOO_MUCH_WAITING,
    EXPIRED
}
