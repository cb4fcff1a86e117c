package org.afluente.internal.study.noise;

/** Randomness that is a pure function of a key, so that any point of a design can be drawn without the others. */
public final class Keyed {
    private static final int FEISTEL_ROUNDS = 6;

    private Keyed() {}

    /** The {@code index}-th output of SplitMix64 (Steele, Lea and Flood, 2014) started at {@code key}. */
    public static long bits(long key, long index) {
        long z = key + (index + 1) * 0x9E3779B97F4A7C15L;
        z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }

    /** Uniform in (0, 1). */
    public static double uniform(long key, long index) {
        return ((double) (bits(key, index) >>> 12) + 0.5) * 0x1p-52;
    }

    /** Where a pseudo-random permutation of [0, size) sends {@code index}. Over all keys, results are uniform. */
    public static int permute(long key, int index, int size) {
        // Each half has at least three bits, because a smaller Feistel network favours some permutations.
        int half = Math.max(3, (33 - Integer.numberOfLeadingZeros(size - 1)) / 2);
        int mask = (1 << half) - 1;
        int image = index;
        do {
            int left = image >>> half;
            int right = image & mask;
            for (long round = 1; round <= FEISTEL_ROUNDS; round++) {
                int mixed = left ^ ((int) bits(key, round << 32 | right) & mask);
                left = right;
                right = mixed;
            }
            image = left << half | right;
        } while (image >= size);
        return (int) ((image + (bits(key, 0) >>> 2)) % size);
    }
}
