package org.afluente.internal.study.noise;

import java.util.stream.IntStream;

/** Halton points with a random permutation of every digit position, leading zeros included (Owen, 2017). */
public final class Halton implements Design {
    private final int[] bases;

    public Halton(int dimensions) {
        bases = IntStream.iterate(2, number -> number + 1)
                .filter(Halton::isPrime)
                .limit(dimensions)
                .toArray();
    }

    private static boolean isPrime(int number) {
        return IntStream.rangeClosed(2, (int) Math.sqrt(number)).noneMatch(divisor -> number % divisor == 0);
    }

    @Override
    public double coordinate(long key, int dimension, int index, int count) {
        int base = bases[dimension];
        long cells = 1;
        long cell = 0;
        for (int rest = index; cells < count; rest /= base) {
            cell = cell * base + Keyed.permute(Keyed.bits(key, cells), rest % base, base);
            cells *= base;
        }
        // The remaining digits are 0 for every point, so permuting them adds the same uniform offset to all.
        return ((double) cell + Keyed.uniform(key, 0)) / (double) cells;
    }
}
