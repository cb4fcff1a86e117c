package org.afluente.internal.study.noise;

/** A randomised set of points that covers the unit cube more evenly than independent draws. Thread-safe. */
public interface Design {
    /** One coordinate of point {@code index} out of {@code count}: uniform in (0, 1) over keys. */
    double coordinate(long key, int dimension, int index, int count);

    /** Overwrites {@code out} with a point as independent standard normals. */
    default void fill(long seed, int index, int count, double[] out) {
        for (int dimension = 0; dimension < out.length; dimension++) {
            out[dimension] = NormalQuantile.of(coordinate(Keyed.bits(seed, dimension), dimension, index, count));
        }
    }
}
