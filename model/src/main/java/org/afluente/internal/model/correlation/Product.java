package org.afluente.internal.model.correlation;

/** η = D·z for a batch of vectors. Each ηᵢ is summed over ascending j from 0.0, without fused multiply-add. */
interface Product {
    /** Replaces, in the first {@code count} vectors, the entries at {@code slots} with their product. */
    void apply(double[][] vectors, int count);
}
