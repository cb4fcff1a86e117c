package org.afluente.internal.runstore;

import java.util.List;
import org.afluente.internal.schemas.kafka.ClusterSettings;

/** Kafka answers, but does not hold what was asked of a run. The message names the cause and the fix. */
public final class UnreadableRunException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The consumer's public reasons have the same names. */
    public enum Reason {
        NO_SUCH_RUN,
        INCOMPLETE,
        EXPIRED
    }

    private final Reason reason;

    private UnreadableRunException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }

    static UnreadableRunException noSuchRun(String idStart, ClusterSettings settings) {
        String message = idStart.isEmpty()
                ? "No run is published under " + settings
                        + ". Publish one with 'afluente run CASE', or check the prefix."
                : "There is no run " + idStart + " under " + settings + ". 'afluente runs' lists those that are there.";
        return new UnreadableRunException(Reason.NO_SUCH_RUN, message);
    }

    static UnreadableRunException ambiguous(String idStart, List<String> runs) {
        String message = "Several runs start with " + idStart + ": " + String.join(", ", runs) + ". Give more digits.";
        return new UnreadableRunException(Reason.NO_SUCH_RUN, message);
    }

    public static UnreadableRunException expired(String run, String topics) {
        String cause = "Run " + run + " has partly expired: records are gone from " + topics;
        return new UnreadableRunException(Reason.EXPIRED, cause + ". Publish its case again to restore them.");
    }

    static UnreadableRunException incomplete(String run, String evidence) {
        String fix = "Wait for its publishers, or publish its case again to resume.";
        return new UnreadableRunException(Reason.INCOMPLETE, "Run " + run + " is incomplete: " + evidence + ". " + fix);
    }
}
