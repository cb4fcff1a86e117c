package org.afluente.internal.study.correlation;

/**
 * η = D·z for one matrix D and a batch of vectors. Every implementation sums each ηᵢ over ascending j from 0.0, and rounds
 * each term before it is added, so all give the same bits. Safe for several threads.
 */
interface Product {
    /** Overwrites as many entries as D has rows, in each of the first {@code count} rows of {@code out}. */
    void multiply(double[][] in, double[][] out, int count);
}
