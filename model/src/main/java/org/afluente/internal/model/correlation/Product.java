package org.afluente.internal.model.correlation;

/**
 * η = D·z for a batch of vectors. Every implementation sums each ηᵢ over ascending j from 0.0, without fused
 * multiply-add, so all give the same bits.
 */
interface Product {
    /** The batch is padded to a multiple of this, and an implementation may overwrite the padding. */
    int GROUP = 4;

    /** Overwrites the first {@code columns.length} entries of the first {@code count} rows of {@code out}. */
    void multiply(double[][] columns, double[][] in, double[][] out, int count);
}
