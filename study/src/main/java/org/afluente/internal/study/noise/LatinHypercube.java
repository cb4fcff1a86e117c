package org.afluente.internal.study.noise;

/** One point in each of the equally likely strata of every slot (McKay, Beckman and Conover, 1979). */
public final class LatinHypercube implements Design {
    /** A keyed permutation picks the stratum, so that a forward pass can be drawn without the others. */
    @Override
    public double coordinate(long key, int dimension, int index, int count) {
        return (Keyed.permute(key, index, count) + Keyed.uniform(~key, index)) / count;
    }

    /** Overwrites a whole stage, by opening and slot, with the draws and shuffles that Cobre makes. */
    public static void fillStage(Pcg64 random, double[][] openings) {
        int count = openings.length;
        double[] probabilities = new double[count];
        int[] order = new int[count];
        for (int slot = 0; slot < openings[0].length; slot++) {
            for (int stratum = 0; stratum < count; stratum++) {
                probabilities[stratum] = (stratum + random.nextUniform()) / count;
            }
            random.permute(order);
            for (int stratum = 0; stratum < count; stratum++) {
                openings[order[stratum]][slot] = NormalQuantile.of(probabilities[stratum]);
            }
        }
    }
}
