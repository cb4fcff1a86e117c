package org.afluente.internal.runstore.section;

import org.afluente.internal.schemas.kafka.Topic;

/** The records numbered {@code first} up to but not including {@code end}, which one transaction commits. */
public record Part(Section<?> section, long index, long first, long end) {
    public Topic<?, ?> topic() {
        return section.kind.topic;
    }

    public int size() {
        return (int) (end - first);
    }

    /** Those of its records that are numbered {@code from} up to but not including {@code to}. */
    public Part stretch(long from, long to) {
        return new Part(section, index, Math.max(first, from), Math.min(end, to));
    }
}
