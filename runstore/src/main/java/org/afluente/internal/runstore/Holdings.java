package org.afluente.internal.runstore;

import java.util.List;
import java.util.Locale;

/**
 * How much of a run Kafka holds.
 *
 * @param declaredComplete what the manifest says
 * @param expiredFrom the topics that have lost committed records
 */
public record Holdings(String run, boolean declaredComplete, long records, long published, List<String> expiredFrom) {
    /** The consumer's public statuses have the same names. */
    public enum Status {
        COMPLETE,
        INCOMPLETE,
        EXPIRED
    }

    public Status status() {
        if (!expiredFrom.isEmpty()) {
            return Status.EXPIRED;
        }
        return declaredComplete && published == records ? Status.COMPLETE : Status.INCOMPLETE;
    }

    public void requireComplete() {
        if (status() == Status.EXPIRED) {
            throw UnreadableRunException.expired(run, String.join(", ", expiredFrom));
        }
        if (status() == Status.INCOMPLETE) {
            throw UnreadableRunException.incomplete(
                    run, String.format(Locale.ROOT, "%,d of its %,d records are published", published, records));
        }
    }
}
