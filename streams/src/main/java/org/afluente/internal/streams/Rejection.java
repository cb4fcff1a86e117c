package org.afluente.internal.streams;

/** A fault and its explanation for people. */
record Rejection(Fault fault, String reason) {
    static Rejection because(Fault fault, String reason) {
        return new Rejection(fault, reason);
    }
}
