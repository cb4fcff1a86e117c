package org.afluente.consumer;

/** Noise at a stage, and the physical values that it realises. */
public interface Realisation {
    /** The stage's position. */
    int stage();

    /** One value per slot. */
    double[] noise();

    /** One value per hydro, in the order of {@link Run#model()}. */
    double[] inflowsM3s();

    /** One value per block of the stage, bus by bus. */
    double[] loadsMw();

    /** One value per block of the stage, NCS by NCS. */
    double[] ncsMw();
}
