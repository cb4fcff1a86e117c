package org.afluente.internal.runstore.kafka;

import java.time.Duration;
import org.afluente.internal.model.FailureException;

/** Ends a read that has stopped advancing. */
final class Stall {
    /** Longer than a dead publisher's transaction stays open and holds up committed reads. */
    private static final Duration LIMIT = Duration.ofSeconds(90);

    private static final long CHECK_NANOS = Duration.ofSeconds(1).toNanos();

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
        } else if (now - since > LIMIT.toNanos()) {
            throw new FailureException("Reading " + what + " has not advanced for " + LIMIT.toSeconds()
                    + " s. Check that the brokers are running and that no producer holds a transaction open.");
        } else if (now - checked > CHECK_NANOS) {
            remedy.run();
            checked = System.nanoTime();
        }
    }
}
