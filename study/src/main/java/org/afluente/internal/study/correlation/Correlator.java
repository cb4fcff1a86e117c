package org.afluente.internal.study.correlation;

import java.util.Arrays;

/** Turns independent normals into correlated noise, a batch at a time. It holds workspace, so each thread has its own. */
public final class Correlator {
    /** How many vectors share one pass over a factor. */
    private static final int BATCH = 32;

    private final Mixer[] mixers;
    private final double[][][] normalsByProfile;
    private final double[][] vectors = new double[BATCH][];
    private final double[][] in;
    private final double[][] out;
    private int profile = -1;
    private int count;

    Correlator(Mixer[] mixers) {
        this.mixers = mixers;
        normalsByProfile = new double[mixers.length][0][];
        int workspace = Arrays.stream(mixers).mapToInt(Mixer::workspace).max().orElse(0);
        in = new double[BATCH][workspace];
        out = new double[BATCH][workspace];
    }

    /**
     * The array to fill with independent normals before the next call. After {@link #finish}, {@code vector} holds the
     * noise that they give. A negative profile correlates nothing.
     */
    public double[] normalsFor(int wanted, double[] vector) {
        if (wanted < 0) {
            return vector;
        }
        if (count == BATCH || wanted != profile) {
            finish();
            profile = wanted;
            if (normalsByProfile[profile].length == 0) {
                normalsByProfile[profile] = new double[BATCH][mixers[profile].dimensions()];
            }
        }
        vectors[count] = vector;
        return normalsByProfile[profile][count++];
    }

    public void finish() {
        if (count > 0) {
            mixers[profile].mix(normalsByProfile[profile], vectors, count, in, out);
            count = 0;
        }
    }
}
