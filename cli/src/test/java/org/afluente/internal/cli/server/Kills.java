package org.afluente.internal.cli.server;

import java.util.Random;

/** How often and when processes are killed. scripts/faults raises the count and can set the seed. */
final class Kills {
    static final int COUNT = Integer.getInteger("afluente.kills", 1);
    private static final long SEED = Long.getLong("afluente.seed", 6);

    private Kills() {}

    static Random moments(String victim) {
        return new Random(SEED + victim.hashCode());
    }

    static void log(String victim, int round, String moment) {
        System.out.println("Killed " + victim + " " + round + "/" + COUNT + " " + moment + ": whole, each record once");
    }
}
