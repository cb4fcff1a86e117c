package org.afluente.internal.study.noise;

/** PCG64, a 128-bit LCG with XSL-RR output (O'Neill, 2014). It is reseeded in place, so a loop needs only one. */
public final class Pcg64 {
    private static final long MULTIPLIER_HIGH = 0x2360ED051FC65DA4L;
    private static final long MULTIPLIER_LOW = 0x4385DF649FCCF645L;

    // Open to the ziggurat, whose loop keeps them in registers.
    long high;
    long low;
    long incrementHigh;
    long incrementLow = 1;
    private long expander;

    public Pcg64 seed(long seed) {
        expander = seed;
        long startLow = expandedLong();
        long startHigh = expandedLong();
        incrementLow = expandedLong() | 1;
        incrementHigh = expandedLong();
        low = startLow + incrementLow;
        high = startHigh + incrementHigh + carry(startLow, incrementLow, low);
        nextLong();
        return this;
    }

    public long nextLong() {
        high = nextHigh(high, low, incrementHigh, incrementLow);
        low = nextLow(low, incrementLow);
        return output(high, low);
    }

    static long nextLow(long low, long incrementLow) {
        return low * MULTIPLIER_LOW + incrementLow;
    }

    static long nextHigh(long high, long low, long incrementHigh, long incrementLow) {
        // The multiplier's low half is positive, so only the state's sign needs correcting for an unsigned product.
        long productHigh =
                Math.multiplyHigh(low, MULTIPLIER_LOW) + (low >> 63 & MULTIPLIER_LOW) + low * MULTIPLIER_HIGH;
        long carry = carry(low * MULTIPLIER_LOW, incrementLow, nextLow(low, incrementLow));
        return high * MULTIPLIER_LOW + (productHigh + incrementHigh + carry);
    }

    static long output(long high, long low) {
        return Long.rotateRight(high ^ low, (int) (high >>> 58));
    }

    /** Uniform in [0, bound), by Canon's method with one extra draw. */
    public int nextBelow(int bound) {
        long product = (nextLong() & 0xFFFFFFFFL) * bound;
        long fraction = product & 0xFFFFFFFFL;
        long result = product >>> 32;
        if (fraction > (1L << 32) - bound) {
            result += (fraction + (((nextLong() & 0xFFFFFFFFL) * bound) >>> 32)) >>> 32;
        }
        return (int) result;
    }

    /** Uniform in [0, 1), with 52 random bits. */
    public double nextUniform() {
        return (double) (nextLong() >>> 12) * 0x1p-52;
    }

    private static long carry(long left, long right, long sum) {
        return ((left & right) | ((left | right) & ~sum)) >>> 63;
    }

    private long expandedLong() {
        long first = expandedWord();
        return first | expandedWord() << 32;
    }

    private long expandedWord() {
        expander = expander * 6364136223846793005L + 0xA17654E46FBE17F3L;
        int mixed = (int) (((expander >>> 18) ^ expander) >>> 27);
        return Integer.toUnsignedLong(Integer.rotateRight(mixed, (int) (expander >>> 59)));
    }

    /** Overwrites {@code order} with its indexes, shuffled (Fisher and Yates). */
    public void permute(int[] order) {
        for (int index = 0; index < order.length; index++) {
            order[index] = index;
        }
        for (int last = order.length - 1; last > 0; last--) {
            int other = nextBelow(last + 1);
            int moved = order[last];
            order[last] = order[other];
            order[other] = moved;
        }
    }
}
