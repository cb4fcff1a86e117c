package org.afluente.consumer;

/** The two uses of forward passes. */
public enum Phase {
    /** Iterations count from 1. */
    TRAINING,
    /** The single iteration 0. */
    SIMULATION
}
