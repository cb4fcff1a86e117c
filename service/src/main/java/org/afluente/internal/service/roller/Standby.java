package org.afluente.internal.service.roller;

import java.time.Duration;
import org.afluente.avro.RollerValue;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.jspecify.annotations.Nullable;

/** Tells a roller that was fenced when the other has left work undone for too long. */
final class Standby {
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(8);
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(400);

    private final Intake intake;
    private final long patienceNanos;
    private Burst burst = new Burst();
    private boolean burstIsOver;
    private @Nullable RollerValue seen;
    private long sinceNanos = System.nanoTime();

    /** Taking over from a roller that is only slow costs both some work, so the patience grows with what publishing takes. */
    Standby(Intake intake, Duration lastPublication) {
        this.intake = intake;
        patienceNanos = LEAST_PATIENCE.plus(lastPublication.multipliedBy(2)).toNanos();
    }

    /** The other roller waits for the end of a burst, but of one only. */
    void watch() {
        KafkaErrors.pause(BETWEEN_LOOKS);
        if (intake.poll() && !burstIsOver) {
            burst.arrived();
            sinceNanos = System.nanoTime();
        }
        burstIsOver |= burst.ends();
    }

    boolean findsNothingLeft(Ledger ledger, boolean hasEdition) {
        boolean nothingLeft = (hasEdition || intake.measurements.isOver())
                && ledger.publishing == null
                && !intake.isAheadOf(ledger)
                && intake.measurements.through().stream().allMatch(ledger::reaches);
        RollerValue now = ledger.toAvro();
        if (nothingLeft || !now.equals(seen)) {
            sinceNanos = System.nanoTime();
            burst = new Burst();
            burstIsOver = false;
        }
        seen = now;
        return nothingLeft;
    }

    boolean hasWaitedEnough() {
        return System.nanoTime() - sinceNanos > patienceNanos;
    }
}
