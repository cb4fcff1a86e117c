package org.afluente.internal.model.noise;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/** Standard normals by the 256-layer ziggurat of Doornik (2005). */
public final class Ziggurat {
    private static final int LAYERS = 256;
    private static final double[] EDGE = new double[LAYERS + 1];
    private static final double[] DENSITY = new double[LAYERS + 1];

    // A table, because the layers need correctly rounded exp and log, which StrictMath does not give.
    static {
        InputStream table = Objects.requireNonNull(Ziggurat.class.getResourceAsStream("ziggurat.csv"));
        try (BufferedReader reader = new BufferedReader(new InputStreamReader(table, StandardCharsets.US_ASCII))) {
            List<String> rows = reader.lines().skip(1).toList();
            for (int layer = 0; layer <= LAYERS; layer++) {
                String[] cells = rows.get(layer).split(",");
                EDGE[layer] = Double.parseDouble(cells[0]);
                DENSITY[layer] = Double.parseDouble(cells[1]);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Ziggurat() {}

    public static void fill(Pcg64 random, double[] out) {
        for (int slot = 0; slot < out.length; slot++) {
            out[slot] = next(random);
        }
    }

    public static double next(Pcg64 random) {
        long bits = random.nextLong();
        int layer = (int) bits & 0xFF;
        double x = (Double.longBitsToDouble(bits >>> 12 | 0x4000000000000000L) - 3) * EDGE[layer];
        return Math.abs(x) < EDGE[layer + 1] ? x : outsideCore(random, layer, x);
    }

    private static double outsideCore(Pcg64 random, int layer, double x) {
        if (layer == 0) {
            return x < 0 ? -tail(random) : tail(random);
        }
        double uniform = (double) (random.nextLong() >>> 11) * 0x1p-53;
        double height = DENSITY[layer + 1] + (DENSITY[layer] - DENSITY[layer + 1]) * uniform;
        return height < StrictMath.exp(-x * x / 2) ? x : next(random);
    }

    private static double tail(Pcg64 random) {
        double start = EDGE[1];
        while (true) {
            double excess = StrictMath.log(random.nextUniform() + 0x1p-53) / start;
            if (-2 * StrictMath.log(random.nextUniform() + 0x1p-53) >= excess * excess) {
                return start - excess;
            }
        }
    }
}
