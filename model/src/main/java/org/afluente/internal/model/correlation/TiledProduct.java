package org.afluente.internal.model.correlation;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Uses the Vector API to keep the sums of several rows of four vectors in registers for a whole pass over D. */
final class TiledProduct implements Product {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** A tile touches every column, and beyond this many they no longer stay in the cache. */
    private static final int LARGEST = 512;

    private final Product portable = new ColumnProduct();

    @Override
    public void multiply(double[][] columns, double[][] in, double[][] out, int count) {
        int size = columns.length;
        if (LANES < 2 || size < 2 * LANES || size > LARGEST) {
            portable.multiply(columns, in, out, count);
            return;
        }
        for (int row = 0; row < size; row += 2 * LANES) {
            for (int first = 0; first < count; first += GROUP) {
                // The last tile overlaps the one before, which is cheaper than masking it.
                tile(columns, Math.min(row, size - 2 * LANES), in, out, first);
            }
        }
    }

    private static void tile(double[][] columns, int row, double[][] in, double[][] out, int first) {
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
        for (int j = 0; j < columns.length; j++) {
            DoubleVector upper = DoubleVector.fromArray(SPECIES, columns[j], row);
            DoubleVector lower = DoubleVector.fromArray(SPECIES, columns[j], row + LANES);
            upper0 = upper0.add(upper.mul(z0[j]));
            lower0 = lower0.add(lower.mul(z0[j]));
            upper1 = upper1.add(upper.mul(z1[j]));
            lower1 = lower1.add(lower.mul(z1[j]));
            upper2 = upper2.add(upper.mul(z2[j]));
            lower2 = lower2.add(lower.mul(z2[j]));
            upper3 = upper3.add(upper.mul(z3[j]));
            lower3 = lower3.add(lower.mul(z3[j]));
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
