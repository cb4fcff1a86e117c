package org.afluente.internal.study.correlation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Turns independent normals into correlated noise, a batch at a time. It holds workspace, so each thread has its own. */
public final class Correlator {
    /** The vectors of a batch share one pass over a factor, which may come from main memory. Their normals stay in the cache. */
    private static final int BATCH_NORMALS = 1 << 14;

    private static final int SMALLEST_BATCH = 32;
    private static final int LARGEST_BATCH = 160;

    private final Mixer[] mixers;
    private final double[][][] normalsByProfile;
    private final double[][] vectors;
    private final double[][] in;
    private final double[][] out;
    private int profile = -1;
    private int count;

    Correlator(Mixer[] mixers, int mostDimensions) {
        this.mixers = mixers;
        int batch = Math.max(SMALLEST_BATCH, Math.min(LARGEST_BATCH, BATCH_NORMALS / Math.max(1, mostDimensions)));
        Map<Integer, double[][]> byDimensions = new HashMap<>();
        normalsByProfile = Arrays.stream(mixers)
                .map(mixer -> mixer.groups().isEmpty() ? 0 : mixer.dimensions())
                .map(dimensions -> byDimensions.computeIfAbsent(dimensions, size -> new double[batch][size]))
                .toArray(double[][][]::new);
        vectors = new double[batch][];
        int workspace = Arrays.stream(mixers).mapToInt(Mixer::workspace).max().orElse(0);
        in = new double[batch][workspace];
        out = new double[batch][workspace];
    }

    /**
     * The array to fill with independent normals before the next call. After {@link #finish}, {@code vector} holds the
     * noise that they give. A negative profile correlates nothing.
     */
    public double[] normalsFor(int wanted, double[] vector) {
        if (wanted < 0 || mixers[wanted].groups().isEmpty()) {
            return vector;
        }
        if (count == vectors.length || wanted != profile) {
            finish();
            profile = wanted;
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
