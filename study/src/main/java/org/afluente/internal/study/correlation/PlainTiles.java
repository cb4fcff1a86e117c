package org.afluente.internal.study.correlation;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Four registers of rows for two vectors: of the shapes that fit AVX2, the fastest with separate multiplies and adds. */
final class PlainTiles extends TiledProduct {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final int ROWS = 4 * LANES;

    PlainTiles(double[][] columns) {
        super(columns, ROWS, 2);
    }

    @Override
    void tile(double[] panel, int row, double[][] in, double[][] out, int first, int last) {
        double[] y = in[first];
        double[] z = in[last];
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
            DoubleVector piece = DoubleVector.fromArray(SPECIES, panel, j * ROWS);
            y0 = y0.add(piece.mul(ofY));
            z0 = z0.add(piece.mul(ofZ));
            piece = DoubleVector.fromArray(SPECIES, panel, j * ROWS + LANES);
            y1 = y1.add(piece.mul(ofY));
            z1 = z1.add(piece.mul(ofZ));
            piece = DoubleVector.fromArray(SPECIES, panel, j * ROWS + 2 * LANES);
            y2 = y2.add(piece.mul(ofY));
            z2 = z2.add(piece.mul(ofZ));
            piece = DoubleVector.fromArray(SPECIES, panel, j * ROWS + 3 * LANES);
            y3 = y3.add(piece.mul(ofY));
            z3 = z3.add(piece.mul(ofZ));
        }
        y0.intoArray(out[first], row);
        y1.intoArray(out[first], row + LANES);
        y2.intoArray(out[first], row + 2 * LANES);
        y3.intoArray(out[first], row + 3 * LANES);
        z0.intoArray(out[last], row);
        z1.intoArray(out[last], row + LANES);
        z2.intoArray(out[last], row + 2 * LANES);
        z3.intoArray(out[last], row + 3 * LANES);
    }
}
