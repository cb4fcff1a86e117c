package org.afluente.internal.model.correlation;

import java.util.Arrays;

/** Adds up D's columns, which the JIT can vectorise without reordering a sum. Row dot products would not allow it. */
final class ColumnProduct implements Product {
    @Override
    public void multiply(double[][] columns, double[][] in, double[][] out, int count) {
        int size = columns.length;
        for (int vector = 0; vector < count; vector++) {
            Arrays.fill(out[vector], 0, size, 0);
        }
        int j = 0;
        // Vectors innermost, so that four columns stay in the nearest cache for the whole batch.
        for (; j + 4 <= size; j += 4) {
            for (int vector = 0; vector < count; vector++) {
                addFour(columns, j, in[vector], out[vector]);
            }
        }
        for (; j < size; j++) {
            for (int vector = 0; vector < count; vector++) {
                addOne(columns[j], in[vector][j], out[vector]);
            }
        }
    }

    private static void addFour(double[][] columns, int j, double[] z, double[] out) {
        double[] c0 = columns[j];
        double[] c1 = columns[j + 1];
        double[] c2 = columns[j + 2];
        double[] c3 = columns[j + 3];
        double z0 = z[j];
        double z1 = z[j + 1];
        double z2 = z[j + 2];
        double z3 = z[j + 3];
        for (int i = 0; i < c0.length; i++) {
            out[i] = out[i] + c0[i] * z0 + c1[i] * z1 + c2[i] * z2 + c3[i] * z3;
        }
    }

    private static void addOne(double[] column, double z, double[] out) {
        for (int i = 0; i < column.length; i++) {
            out[i] += column[i] * z;
        }
    }
}
