package org.afluente.internal.runstore;

import java.util.concurrent.TimeUnit;
import org.afluente.internal.model.FailureException;

/** Watches a read that should be advancing. */
final class Stall {
    private static final long CHECK_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final String what;
    private final Runnable remedy;
    private long lastPosition = -1;
    private long since = System.nanoTime();
    private long checked = since;

    /** {@code remedy} runs every second while nothing moves, and may throw a better explanation. */
    Stall(String what, Runnable remedy) {
        this.what = what;
        this.remedy = remedy;
    }

    void observe(long position) {
        long now = System.nanoTime();
        if (position != lastPosition) {
            lastPosition = position;
            since = now;
            checked = now;
        } else if (now - since > ClusterClients.STALL_LIMIT.toNanos()) {
            throw new FailureException(
                    "Reading " + what + " has not advanced for " + ClusterClients.STALL_LIMIT.toSeconds()
                            + " s. Check that the brokers are running and that no producer holds a transaction open.");
        } else if (now - checked > CHECK_NANOS) {
            remedy.run();
            checked = System.nanoTime();
        }
    }
}
