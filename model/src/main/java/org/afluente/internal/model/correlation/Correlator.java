package org.afluente.internal.model.correlation;

/** Correlates noise vectors in place. It holds workspace, so each thread has its own. */
public final class Correlator {
    private final Product[][] productsByProfile;

    Correlator(Product[][] productsByProfile) {
        this.productsByProfile = productsByProfile;
    }

    /** Transforms the first {@code count} vectors; a negative profile leaves them alone. */
    public void apply(int profile, double[][] vectors, int count) {
        if (profile >= 0) {
            for (Product group : productsByProfile[profile]) {
                group.apply(vectors, count);
            }
        }
    }
}
