package org.afluente.internal.study.correlation;

import java.util.Arrays;

/** Adds up D's columns, which the JIT can vectorise without reordering a sum. Row dot products would not allow it. */
record ColumnProduct(double[][] columns) implements Product {
    /** On longer columns the JIT at times leaves the paired loop unvectorised. */
    private static final int LONGEST_PAIRED = 256;

    /** The sums of so many vectors stay in the nearest cache. */
    private static final int VECTORS_AT_ONCE = 16;

    @Override
    public void multiply(double[][] in, double[][] out, int count) {
        for (int first = 0; first < count; first += VECTORS_AT_ONCE) {
            multiply(in, out, first, Math.min(first + VECTORS_AT_ONCE, count));
        }
    }

    private void multiply(double[][] in, double[][] out, int first, int end) {
        int rows = columns[0].length;
        for (int vector = first; vector < end; vector++) {
            Arrays.fill(out[vector], 0, rows, 0);
        }
        int j = 0;
        // Vectors innermost, so that one pass over the factor serves the whole batch.
        for (; j + 4 <= columns.length; j += 4) {
            int vector = first;
            for (; rows <= LONGEST_PAIRED && vector + 2 <= end; vector += 2) {
                addFourToPair(j, in[vector], in[vector + 1], out[vector], out[vector + 1]);
            }
            for (; vector < end; vector++) {
                addFour(j, in[vector], out[vector]);
            }
        }
        for (; j < columns.length; j++) {
            for (int vector = first; vector < end; vector++) {
                addOne(columns[j], in[vector][j], out[vector]);
            }
        }
    }

    /** Two vectors share each load of a column. */
    private void addFourToPair(int j, double[] y, double[] z, double[] outY, double[] outZ) {
        double[] c0 = columns[j];
        double[] c1 = columns[j + 1];
        double[] c2 = columns[j + 2];
        double[] c3 = columns[j + 3];
        double y0 = y[j];
        double y1 = y[j + 1];
        double y2 = y[j + 2];
        double y3 = y[j + 3];
        double z0 = z[j];
        double z1 = z[j + 1];
        double z2 = z[j + 2];
        double z3 = z[j + 3];
        for (int i = 0; i < c0.length; i++) {
            double d0 = c0[i];
            double d1 = c1[i];
            double d2 = c2[i];
            double d3 = c3[i];
            outY[i] = outY[i] + d0 * y0 + d1 * y1 + d2 * y2 + d3 * y3;
            outZ[i] = outZ[i] + d0 * z0 + d1 * z1 + d2 * z2 + d3 * z3;
        }
    }

    private void addFour(int j, double[] z, double[] out) {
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
