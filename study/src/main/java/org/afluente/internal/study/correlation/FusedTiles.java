package org.afluente.internal.study.correlation;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** For {@link ExactTerms} only. Two registers of rows for four vectors, which reads least of a factor too large for the cache. */
final class FusedTiles extends TiledProduct {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final int ROWS = 2 * LANES;

    FusedTiles(double[][] columns) {
        super(columns, ROWS, 4);
    }

    @Override
    void tile(double[] panel, int row, double[][] in, double[][] out, int first, int last) {
        int second = Math.min(first + 1, last);
        int third = Math.min(first + 2, last);
        double[] z0 = in[first];
        double[] z1 = in[second];
        double[] z2 = in[third];
        double[] z3 = in[last];
        DoubleVector upper0 = DoubleVector.zero(SPECIES);
        DoubleVector upper1 = upper0;
        DoubleVector upper2 = upper0;
        DoubleVector upper3 = upper0;
        DoubleVector lower0 = upper0;
        DoubleVector lower1 = upper0;
        DoubleVector lower2 = upper0;
        DoubleVector lower3 = upper0;
        for (int j = 0; j < width; j++) {
            DoubleVector upper = DoubleVector.fromArray(SPECIES, panel, j * ROWS);
            DoubleVector lower = DoubleVector.fromArray(SPECIES, panel, j * ROWS + LANES);
            DoubleVector factor = DoubleVector.broadcast(SPECIES, z0[j]);
            upper0 = upper.fma(factor, upper0);
            lower0 = lower.fma(factor, lower0);
            factor = DoubleVector.broadcast(SPECIES, z1[j]);
            upper1 = upper.fma(factor, upper1);
            lower1 = lower.fma(factor, lower1);
            factor = DoubleVector.broadcast(SPECIES, z2[j]);
            upper2 = upper.fma(factor, upper2);
            lower2 = lower.fma(factor, lower2);
            factor = DoubleVector.broadcast(SPECIES, z3[j]);
            upper3 = upper.fma(factor, upper3);
            lower3 = lower.fma(factor, lower3);
        }
        upper0.intoArray(out[first], row);
        lower0.intoArray(out[first], row + LANES);
        upper1.intoArray(out[second], row);
        lower1.intoArray(out[second], row + LANES);
        upper2.intoArray(out[third], row);
        lower2.intoArray(out[third], row + LANES);
        upper3.intoArray(out[last], row);
        lower3.intoArray(out[last], row + LANES);
    }
}
