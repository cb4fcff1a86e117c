package org.afluente.internal.streams.state;

import java.time.Duration;

/**
 * How long and how much the topology keeps.
 *
 * @param modelWait for the manifest and models of a run that an observation names
 * @param valueWait for the next stage of a trajectory that has values waiting
 * @param idle after which a trajectory that has stopped half way is abandoned
 * @param recall during which a finished trajectory can tell an identical resend from a conflicting one
 * @param partitionBytes of waiting records in each partition of the state
 */
public record StateRetention(
        Duration modelWait, Duration valueWait, Duration idle, Duration recall, long partitionBytes) {
    public static final StateRetention DEFAULT = new StateRetention(
            Duration.ofMinutes(10), Duration.ofDays(45), Duration.ofDays(400), Duration.ofDays(7), 1L << 30);

    // An entity's waiting records are one changelog record. Twice this, which a value for the next stage may reach, is
    // still under Kafka's default limit of 1 MB.
    public static final int ENTITY_BYTES = 400 << 10;
    public static final int TRAJECTORY_BYTES = 64 << 20;
    public static final int RECORD_BYTES = 256 << 10;
    public static final int SOURCE_BYTES = 1_000;
}
