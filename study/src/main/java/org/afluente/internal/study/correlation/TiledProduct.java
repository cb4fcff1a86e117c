package org.afluente.internal.study.correlation;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Uses the Vector API to keep the sums of several rows of two vectors in registers for a whole pass over D. */
final class TiledProduct implements Product {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private static final int ROWS = 4 * LANES;

    private final int rows;
    private final int width;
    private final boolean fuses;

    /** Each tile's rows of D, column after column, so that a tile reads one array from start to end. */
    private final double[][] panels;

    /** Only {@link ExactTerms} may be fused. */
    TiledProduct(double[][] columns, boolean fuses) {
        this.fuses = fuses;
        rows = columns[0].length;
        width = columns.length;
        panels = new double[(rows + ROWS - 1) / ROWS][width * ROWS];
        for (int tile = 0; tile < panels.length; tile++) {
            for (int j = 0; j < width; j++) {
                System.arraycopy(columns[j], firstRow(tile), panels[tile], j * ROWS, ROWS);
            }
        }
    }

    @Override
    public void multiply(double[][] in, double[][] out, int count) {
        for (int tile = 0; tile < panels.length; tile++) {
            for (int first = 0; first < count; first += 2) {
                // An odd vector is its own partner.
                int second = Math.min(first + 1, count - 1);
                tile(panels[tile], firstRow(tile), in[first], in[second], out[first], out[second]);
            }
        }
    }

    /** The last tile overlaps the one before, and so needs no mask. */
    private int firstRow(int tile) {
        return Math.min(tile * ROWS, rows - ROWS);
    }

    /** Eight sums, four pieces of a column and two factors: they fit the sixteen registers of AVX2. */
    private void tile(double[] panel, int row, double[] y, double[] z, double[] outY, double[] outZ) {
        DoubleVector y0 = DoubleVector.zero(SPECIES);
        DoubleVector y1 = y0;
        DoubleVector y2 = y0;
        DoubleVector y3 = y0;
        DoubleVector z0 = y0;
        DoubleVector z1 = y0;
        DoubleVector z2 = y0;
        DoubleVector z3 = y0;
        for (int j = 0; j < width; j++) {
            DoubleVector ofY = DoubleVector.broadcast(SPECIES, y[j]);
            DoubleVector ofZ = DoubleVector.broadcast(SPECIES, z[j]);
            DoubleVector d0 = DoubleVector.fromArray(SPECIES, panel, j * ROWS);
            DoubleVector d1 = DoubleVector.fromArray(SPECIES, panel, j * ROWS + LANES);
            DoubleVector d2 = DoubleVector.fromArray(SPECIES, panel, j * ROWS + 2 * LANES);
            DoubleVector d3 = DoubleVector.fromArray(SPECIES, panel, j * ROWS + 3 * LANES);
            if (fuses) {
                y0 = d0.fma(ofY, y0);
                z0 = d0.fma(ofZ, z0);
                y1 = d1.fma(ofY, y1);
                z1 = d1.fma(ofZ, z1);
                y2 = d2.fma(ofY, y2);
                z2 = d2.fma(ofZ, z2);
                y3 = d3.fma(ofY, y3);
                z3 = d3.fma(ofZ, z3);
            } else {
                y0 = y0.add(d0.mul(ofY));
                z0 = z0.add(d0.mul(ofZ));
                y1 = y1.add(d1.mul(ofY));
                z1 = z1.add(d1.mul(ofZ));
                y2 = y2.add(d2.mul(ofY));
                z2 = z2.add(d2.mul(ofZ));
                y3 = y3.add(d3.mul(ofY));
                z3 = z3.add(d3.mul(ofZ));
            }
        }
        y0.intoArray(outY, row);
        y1.intoArray(outY, row + LANES);
        y2.intoArray(outY, row + 2 * LANES);
        y3.intoArray(outY, row + 3 * LANES);
        z0.intoArray(outZ, row);
        z1.intoArray(outZ, row + LANES);
        z2.intoArray(outZ, row + 2 * LANES);
        z3.intoArray(outZ, row + 3 * LANES);
    }
}
