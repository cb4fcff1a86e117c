package org.afluente.internal.model.correlation;

import java.util.Arrays;

/** Adds D's columns one after another: unlike row dot products, that vectorises without reordering any sum. */
final class ColumnProduct implements Product {
    private final double[][] columns;
    private final int[] slots;
    private final double[] sums;

    ColumnProduct(double[][] columns, int[] slots) {
        this.columns = columns;
        this.slots = slots;
        sums = new double[slots.length];
    }

    @Override
    public void apply(double[][] vectors, int count) {
        for (int index = 0; index < count; index++) {
            apply(vectors[index]);
        }
    }

    private void apply(double[] z) {
        Arrays.fill(sums, 0);
        int j = 0;
        for (; j + 4 <= slots.length; j += 4) {
            addFour(j, z[slots[j]], z[slots[j + 1]], z[slots[j + 2]], z[slots[j + 3]]);
        }
        for (; j < slots.length; j++) {
            addOne(columns[j], z[slots[j]]);
        }
        for (int i = 0; i < slots.length; i++) {
            z[slots[i]] = sums[i];
        }
    }

    private void addFour(int first, double z0, double z1, double z2, double z3) {
        double[] out = sums;
        double[] c0 = columns[first];
        double[] c1 = columns[first + 1];
        double[] c2 = columns[first + 2];
        double[] c3 = columns[first + 3];
        for (int i = 0; i < out.length; i++) {
            out[i] = out[i] + c0[i] * z0 + c1[i] * z1 + c2[i] * z2 + c3[i] * z3;
        }
    }

    private void addOne(double[] column, double z) {
        double[] out = sums;
        for (int i = 0; i < out.length; i++) {
            out[i] += column[i] * z;
        }
    }
}
