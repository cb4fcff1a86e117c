package org.afluente.consumer;

/** How much of a run can be read. */
public enum RunStatus {
    /** Every record is published and retained. */
    COMPLETE,
    /** It is being published, or its publisher stopped. What is committed can be read. */
    INCOMPLETE,
    /** Retention, or the deletion of a topic, has removed some of its records. */
    EXPIRED
}
