package org.afluente.internal.consumer;

import java.util.List;
import java.util.Locale;
import org.afluente.consumer.AfluenteException;
import org.afluente.consumer.RunStatus;

/**
 * How much of a run Kafka holds.
 *
 * @param declaredComplete what the manifest says
 * @param expiredFrom the topics that have lost committed records
 */
public record Holdings(String run, boolean declaredComplete, long records, long published, List<String> expiredFrom) {
    public RunStatus status() {
        if (!expiredFrom.isEmpty()) {
            return RunStatus.EXPIRED;
        }
        return declaredComplete && published == records ? RunStatus.COMPLETE : RunStatus.INCOMPLETE;
    }

    public void requireComplete() {
        if (status() == RunStatus.EXPIRED) {
            throw expired(run, String.join(", ", expiredFrom));
        }
        if (status() == RunStatus.INCOMPLETE) {
            throw incomplete(
                    run, String.format(Locale.ROOT, "%,d of its %,d records are published", published, records));
        }
    }

    public static AfluenteException expired(String run, String topics) {
        return new AfluenteException(
                AfluenteException.Reason.EXPIRED,
                "Run " + run + " has partly expired: records are gone from " + topics
                        + ". Publish its case again to restore them.",
                null);
    }

    static AfluenteException incomplete(String run, String evidence) {
        return new AfluenteException(
                AfluenteException.Reason.INCOMPLETE,
                "Run " + run + " is incomplete: " + evidence
                        + ". Wait for its publishers, or publish its case again to resume.",
                null);
    }
}
