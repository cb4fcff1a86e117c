package org.afluente.internal.service.roller;

import java.time.Duration;

/** Tells when the measurements that belong together have come. */
final class Burst {
    private static final long QUIET_NANOS = Duration.ofSeconds(2).toNanos();
    /** So that a feed which never pauses still gets its revisions. */
    private static final long LONGEST_NANOS = Duration.ofSeconds(30).toNanos();

    private boolean open;
    private long firstNanos;
    private long lastNanos;

    void arrived() {
        lastNanos = System.nanoTime();
        firstNanos = open ? firstNanos : lastNanos;
        open = true;
    }

    boolean isOpen() {
        return open;
    }

    /** Whether it has ended since this was last asked. */
    boolean ends() {
        long now = System.nanoTime();
        boolean ends = open && (now - lastNanos > QUIET_NANOS || now - firstNanos > LONGEST_NANOS);
        open &= !ends;
        return ends;
    }
}
