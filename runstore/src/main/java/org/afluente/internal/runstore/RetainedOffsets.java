package org.afluente.internal.runstore;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;

/** The offsets that the topics still held when this was made. */
public final class RetainedOffsets {
    private final Map<Topic<?, ?>, TopicDescription> topics;
    private final Map<TopicPartition, Long> starts;

    public RetainedOffsets(ClusterClients link) {
        topics = link.topics().describe(KeyOrder.TOPICS);
        starts = link.offsets(topics.values(), OffsetSpec.earliest());
    }

    /** Whether the topic is still the one that the part was written to. */
    public boolean sameTopic(Part part, PartValue location) {
        TopicDescription topic = topics.get(part.topic());
        return topic != null && topic.topicId().toString().equals(location.getTopicId());
    }

    public boolean holds(Part part, PartValue location) {
        return sameTopic(part, location)
                && location.getRanges().stream().allMatch(range -> range.getFirstOffset() >= start(part, range));
    }

    /** The part's ranges of which something may be left. */
    public List<OffsetRange> remains(Part part, PartValue location) {
        return location.getRanges().stream()
                .filter(range -> sameTopic(part, location) && range.getLastOffset() >= start(part, range))
                .toList();
    }

    private long start(Part part, OffsetRange range) {
        String name = Objects.requireNonNull(topics.get(part.topic())).name();
        return starts.getOrDefault(new TopicPartition(name, range.getPartition()), 0L);
    }
}
