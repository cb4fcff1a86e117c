package org.afluente.internal.study.noise;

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
        for (int slot = fillFromCore(random, out, 0); slot < out.length; slot = fillFromCore(random, out, slot)) {
            double x = out[slot];
            int layer = layer(Pcg64.output(random.high, random.low));
            if (layer == 0) {
                out[slot++] = x < 0 ? -tail(random) : tail(random);
            } else if (isUnderCurve(random, layer, x)) {
                slot++;
            }
        }
    }

    /**
     * Fills from {@code from} on, and returns the slot of the first point outside its layer's core, or the end. The loop
     * calls nothing that is not inlined, so the generator's state stays in registers.
     */
    private static int fillFromCore(Pcg64 random, double[] out, int from) {
        long high = random.high;
        long low = random.low;
        long incrementHigh = random.incrementHigh;
        long incrementLow = random.incrementLow;
        int slot = from;
        for (; slot < out.length; slot++) {
            high = Pcg64.nextHigh(high, low, incrementHigh, incrementLow);
            low = Pcg64.nextLow(low, incrementLow);
            long bits = Pcg64.output(high, low);
            double x = (Double.longBitsToDouble(bits >>> 12 | 0x4000000000000000L) - 3) * EDGE[layer(bits)];
            out[slot] = x;
            if (Math.abs(x) >= EDGE[layer(bits) + 1]) {
                break;
            }
        }
        random.high = high;
        random.low = low;
        return slot;
    }

    private static int layer(long bits) {
        return (int) bits & 0xFF;
    }

    private static boolean isUnderCurve(Pcg64 random, int layer, double x) {
        double uniform = (double) (random.nextLong() >>> 11) * 0x1p-53;
        return DENSITY[layer + 1] + (DENSITY[layer] - DENSITY[layer + 1]) * uniform < StrictMath.exp(-x * x / 2);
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
