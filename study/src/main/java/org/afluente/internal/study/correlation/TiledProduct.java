package org.afluente.internal.study.correlation;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Uses the Vector API to keep the sums of several rows of four vectors in registers for a whole pass over D. */
final class TiledProduct implements Product {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private static final int ROWS = 2 * LANES;

    private final int size;

    /** Each tile's rows of D, column after column, so that a tile reads one array from start to end. */
    private final double[][] panels;

    TiledProduct(double[][] columns) {
        size = columns.length;
        panels = new double[(size + ROWS - 1) / ROWS][size * ROWS];
        for (int tile = 0; tile < panels.length; tile++) {
            for (int j = 0; j < size; j++) {
                System.arraycopy(columns[j], firstRow(tile), panels[tile], j * ROWS, ROWS);
            }
        }
    }

    @Override
    public void multiply(double[][] in, double[][] out, int count) {
        for (int tile = 0; tile < panels.length; tile++) {
            for (int first = 0; first < count; first += GROUP) {
                tile(panels[tile], firstRow(tile), in, out, first);
            }
        }
    }

    /** The last tile overlaps the one before, and so needs no mask. */
    private int firstRow(int tile) {
        return Math.min(tile * ROWS, size - ROWS);
    }

    /** Eight sums, two pieces of a column and one factor: they fit the sixteen registers of AVX2. */
    private void tile(double[] panel, int row, double[][] in, double[][] out, int first) {
        double[] z0 = in[first];
        double[] z1 = in[first + 1];
        double[] z2 = in[first + 2];
        double[] z3 = in[first + 3];
        DoubleVector upper0 = DoubleVector.zero(SPECIES);
        DoubleVector upper1 = upper0;
        DoubleVector upper2 = upper0;
        DoubleVector upper3 = upper0;
        DoubleVector lower0 = upper0;
        DoubleVector lower1 = upper0;
        DoubleVector lower2 = upper0;
        DoubleVector lower3 = upper0;
        for (int j = 0; j < size; j++) {
            DoubleVector upper = DoubleVector.fromArray(SPECIES, panel, j * ROWS);
            DoubleVector lower = DoubleVector.fromArray(SPECIES, panel, j * ROWS + LANES);
            DoubleVector factor = DoubleVector.broadcast(SPECIES, z0[j]);
            upper0 = upper0.add(upper.mul(factor));
            lower0 = lower0.add(lower.mul(factor));
            factor = DoubleVector.broadcast(SPECIES, z1[j]);
            upper1 = upper1.add(upper.mul(factor));
            lower1 = lower1.add(lower.mul(factor));
            factor = DoubleVector.broadcast(SPECIES, z2[j]);
            upper2 = upper2.add(upper.mul(factor));
            lower2 = lower2.add(lower.mul(factor));
            factor = DoubleVector.broadcast(SPECIES, z3[j]);
            upper3 = upper3.add(upper.mul(factor));
            lower3 = lower3.add(lower.mul(factor));
        }
        upper0.intoArray(out[first], row);
        lower0.intoArray(out[first], row + LANES);
        upper1.intoArray(out[first + 1], row);
        lower1.intoArray(out[first + 1], row + LANES);
        upper2.intoArray(out[first + 2], row);
        lower2.intoArray(out[first + 2], row + LANES);
        upper3.intoArray(out[first + 3], row);
        lower3.intoArray(out[first + 3], row + LANES);
    }
}
