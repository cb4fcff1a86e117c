package org.afluente.internal.study.correlation;

import java.util.stream.IntStream;

/** Correlates noise vectors in place. It holds workspace, so each thread has its own. */
public final class Correlator {
    /** How many vectors share one pass over a factor. */
    public static final int BATCH = 4 * Product.GROUP;

    /** One group's factor, and its entities' places in the vector. */
    record FactoredGroup(double[][] columns, ProductChooser product, int[] slots, boolean contiguous) {
        static FactoredGroup of(SpectralFactor factor, int[] slots) {
            return new FactoredGroup(
                    factor.columns(),
                    new ProductChooser(factor.columns()),
                    slots,
                    IntStream.range(0, slots.length).allMatch(i -> slots[i] == slots[0] + i));
        }
    }

    private final FactoredGroup[][] groupsByProfile;
    private final double[][] in;
    private final double[][] out;

    Correlator(FactoredGroup[][] groupsByProfile, int largestGroup) {
        this.groupsByProfile = groupsByProfile;
        in = new double[BATCH][largestGroup];
        out = new double[BATCH][largestGroup];
    }

    /** Transforms the first {@code count} vectors; a negative profile leaves them alone. */
    public void apply(int profile, double[][] vectors, int count) {
        for (int first = 0; profile >= 0 && first < count; first += BATCH) {
            int size = Math.min(BATCH, count - first);
            for (FactoredGroup group : groupsByProfile[profile]) {
                for (int index = 0; index < size; index++) {
                    gather(group, vectors[first + index], in[index]);
                }
                group.product().multiply(in, out, size);
                for (int index = 0; index < size; index++) {
                    scatter(group, out[index], vectors[first + index]);
                }
            }
        }
    }

    private static void gather(FactoredGroup group, double[] vector, double[] packed) {
        int[] slots = group.slots();
        if (group.contiguous()) {
            System.arraycopy(vector, slots[0], packed, 0, slots.length);
            return;
        }
        for (int i = 0; i < slots.length; i++) {
            packed[i] = vector[slots[i]];
        }
    }

    private static void scatter(FactoredGroup group, double[] packed, double[] vector) {
        int[] slots = group.slots();
        if (group.contiguous()) {
            System.arraycopy(packed, 0, vector, slots[0], slots.length);
            return;
        }
        for (int i = 0; i < slots.length; i++) {
            vector[slots[i]] = packed[i];
        }
    }
}
