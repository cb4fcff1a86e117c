package org.afluente.internal.runstore;

import java.util.List;
import java.util.Locale;
import org.afluente.avro.RunValue;
import org.afluente.internal.schemas.mapping.Manifests;

/**
 * How much of a run Kafka holds.
 *
 * @param declaredComplete what the manifest says
 * @param expiredFrom the topics that have lost committed records
 */
public record Holdings(String run, boolean declaredComplete, long records, long published, List<String> expiredFrom) {
    /** The consumer's public statuses have the same names. */
    public enum Completeness {
        COMPLETE,
        INCOMPLETE,
        EXPIRED
    }

    public static boolean isDeclaredComplete(RunValue manifest) {
        return manifest.getStatus().equals(Manifests.COMPLETE);
    }

    public Completeness status() {
        if (!expiredFrom.isEmpty()) {
            return Completeness.EXPIRED;
        }
        return declaredComplete && published == records ? Completeness.COMPLETE : Completeness.INCOMPLETE;
    }

    public void requireComplete() {
        if (status() == Completeness.EXPIRED) {
            throw UnreadableRunException.expired(run, String.join(", ", expiredFrom));
        }
        if (status() == Completeness.INCOMPLETE) {
            throw UnreadableRunException.incomplete(
                    run, String.format(Locale.ROOT, "%,d of its %,d records are published", published, records));
        }
    }
}
