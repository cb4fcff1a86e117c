package org.afluente.internal.study.noise;

import java.util.Arrays;
import org.hipparchus.random.SobolSequenceGenerator;

/** Sobol points on the direction numbers of Joe and Kuo (2008), with Owen's (1995) nested scramble. */
public final class Sobol implements Design {
    private static final int BITS = 24;

    /** By bit of the index, then dimension. */
    private final int[][] directions = new int[BITS][];

    public Sobol(int dimensions) {
        SobolSequenceGenerator sequence = new SobolSequenceGenerator(Math.max(1, dimensions));
        for (int bit = 0; bit < BITS; bit++) {
            // The library numbers points in Gray code, in which this index has only this bit set.
            double[] point = sequence.skipTo((2 << bit) - 1);
            directions[bit] =
                    Arrays.stream(point).mapToInt(x -> (int) (x * (1 << BITS))).toArray();
        }
    }

    @Override
    public double coordinate(long key, int dimension, int index, int count) {
        int digits = 0;
        for (int rest = index; rest != 0; rest &= rest - 1) {
            digits ^= directions[Integer.numberOfTrailingZeros(rest)][dimension];
        }
        int depth = 32 - Integer.numberOfLeadingZeros(count - 1);
        int path = 1;
        int scrambled = 0;
        for (int level = 0; level < depth; level++) {
            int digit = digits >>> (BITS - 1 - level) & 1;
            scrambled = scrambled << 1 | (digit ^ (int) (Keyed.bits(key, path) >>> 63));
            path = path << 1 | digit;
        }
        // Below this depth a point is alone in its interval, where the nested scramble is a uniform draw.
        return (scrambled + Keyed.uniform(key, path)) / (1 << depth);
    }
}
