package org.afluente.internal.runstore.log;

import java.util.List;
import java.util.Map;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.schemas.kafka.Topic;

/** The offsets that some topics held at one time. The ends include open transactions. A topic that does not exist has no log. */
public record RetainedOffsets(Map<Topic<?, ?>, Log> logs) {
    /** One range for each partition, in order. That of an empty partition ends before it starts. */
    public record Log(String topicId, List<OffsetRange> partitions) {}

    private static final Log ABSENT = new Log("", List.of());

    public boolean has(Topic<?, ?> topic) {
        return logs.containsKey(topic);
    }

    public List<OffsetRange> whole(Topic<?, ?> topic) {
        return log(topic).partitions;
    }

    public long first(Topic<?, ?> topic, int partition) {
        return whole(topic).get(partition).getFirstOffset();
    }

    /** The location of a part that has no record on the topic. */
    public PartValue nowhere(Topic<?, ?> topic) {
        return new PartValue(log(topic).topicId, Math.max(1, whole(topic).size()), List.of());
    }

    /** Whether the topic is still the one that the location is on. */
    public boolean sameTopic(Topic<?, ?> topic, PartValue location) {
        return has(topic) && log(topic).topicId.equals(location.getTopicId());
    }

    /** Whether it is the same topic, and goes on as far as every range. */
    public boolean reaches(Topic<?, ?> topic, PartValue location) {
        List<OffsetRange> partitions = whole(topic);
        return sameTopic(topic, location)
                && location.getRanges().stream()
                        .allMatch(range -> range.getPartition() >= 0
                                && range.getPartition() < partitions.size()
                                && range.getLastOffset()
                                        <= partitions.get(range.getPartition()).getLastOffset());
    }

    /** Whether retention has removed the start of a range, of a location that the topic {@link #reaches}. */
    public boolean hasCut(Topic<?, ?> topic, PartValue location) {
        return location.getRanges().stream()
                .anyMatch(range -> range.getFirstOffset() < first(topic, range.getPartition()));
    }

    /** Whether the topic has the same id, partitions and first offsets as it had {@code earlier}. */
    public boolean startsAs(RetainedOffsets earlier, Topic<?, ?> topic) {
        return nowhere(topic).equals(earlier.nowhere(topic))
                && whole(topic).stream()
                        .allMatch(log -> log.getFirstOffset() == earlier.first(topic, log.getPartition()));
    }

    private Log log(Topic<?, ?> topic) {
        return logs.getOrDefault(topic, ABSENT);
    }
}
