package org.afluente.internal.runstore;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;

/** The offsets that the topics still held when this was made. */
public final class RetainedOffsets {
    private static final List<Topic<?, ?>> TOPICS = Arrays.stream(SectionKind.values())
            .<Topic<?, ?>>map(kind -> kind.topic)
            .toList();

    private final Map<Topic<?, ?>, TopicDescription> topics;
    private final Map<TopicPartition, Long> starts;

    public RetainedOffsets(ClusterClients clients) {
        topics = clients.topicAdmin().describe(TOPICS);
        starts = clients.offsets(topics.values(), OffsetSpec.earliest());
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

    /** Whether any of the part's records may be left. */
    public boolean holdsSome(Part part, PartValue location) {
        return sameTopic(part, location)
                && location.getRanges().stream().anyMatch(range -> range.getLastOffset() >= start(part, range));
    }

    private long start(Part part, OffsetRange range) {
        String name = Objects.requireNonNull(topics.get(part.topic())).name();
        return starts.getOrDefault(new TopicPartition(name, range.getPartition()), 0L);
    }
}
