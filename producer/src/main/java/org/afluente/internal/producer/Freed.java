package org.afluente.internal.producer;

import java.util.List;

/**
 * What deleting a run freed, and what it could not.
 *
 * @param records of this run, and of runs that were deleted before and that it pinned
 * @param bytes of their keys and values
 */
public record Freed(String run, long records, long bytes, List<Pinned> pinned) {
    /**
     * The run's records that stay on a topic, because Kafka removes only the start of a partition.
     *
     * @param byRuns the runs that have records before them; empty if only other programs have
     */
    public record Pinned(String topic, long records, long bytes, List<String> byRuns) {}
}
