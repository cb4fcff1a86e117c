package org.afluente.internal.model;

import java.util.Locale;

/** Sizes beyond which a study is refused, all well above real use. */
public final class SizeLimits {
    public static final int SLOTS = 20_000;
    public static final int STAGES = 10_000;
    public static final int OPENINGS = 100_000;
    public static final int BLOCKS = 1_000;
    public static final int LAGS = 120;
    public static final int ITERATIONS = 1_000_000;
    public static final int SCENARIOS = 10_000_000;
    public static final int BACKWARD_SAMPLES = 100_000;
    public static final long TREE_NODES = 100_000_000L;
    public static final int ENUMERATED_PATHS = 20_000;

    /** A manifest lists the nodes' ids, and must fit one Kafka record. */
    public static final int GRAPH_NODES = 100_000;

    private SizeLimits() {}

    public static void require(String place, String what, long count, long limit) {
        if (count > limit) {
            throw new InputException(
                    place,
                    String.format(Locale.ROOT, "%,d %s are more than the limit of %,d", count, what, limit),
                    "Use fewer " + what + ".");
        }
    }

    /** Refuses work that would need most of the heap, before it ends in an out-of-memory error. */
    public static void requireHeap(String place, String what, double bytes) {
        double spare = 0.8 * Runtime.getRuntime().maxMemory();
        if (bytes > spare) {
            long megabytes = (long) (bytes / (1 << 20));
            throw new InputException(
                    place,
                    String.format(
                            Locale.ROOT,
                            "%s needs %,d MB and the heap spares %,d MB",
                            what,
                            megabytes,
                            (long) spare >> 20),
                    "Make the study smaller, or raise the heap with JAVA_OPTS=-Xmx" + (2 * megabytes + 256) + "m.");
        }
    }
}
