package org.afluente.internal.runstore.section;

import java.util.function.IntPredicate;
import java.util.stream.LongStream;
import org.afluente.internal.schemas.kafka.Topic;

/** The records numbered {@code first} up to but not including {@code end}, which one transaction commits. */
public record Part(Section<?> section, long index, long first, long end) {
    public Topic<?, ?> topic() {
        return section.kind.topic;
    }

    public int size() {
        return (int) (end - first);
    }

    /** The numbers of its records at the wanted stages; of all, on a topic that is not partitioned by stage. */
    public long[] numbers(IntPredicate stages) {
        LongStream all = LongStream.range(first, end);
        return (topic().kind() == Topic.Kind.BY_STAGE
                        ? all.filter(number -> stages.test(section.stageOf(number)))
                        : all)
                .toArray();
    }

    /** Those of its records that are numbered {@code from} up to but not including {@code to}. */
    public Part stretch(long from, long to) {
        return new Part(section, index, Math.max(first, from), Math.min(end, to));
    }
}
