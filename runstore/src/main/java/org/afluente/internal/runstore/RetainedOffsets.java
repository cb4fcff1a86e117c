package org.afluente.internal.runstore;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.index.OffsetRanges;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.admin.TopicDescription;

/** The offsets that the topics held when this was made. The ends include open transactions. */
public final class RetainedOffsets {
    private static final List<Topic<?, ?>> TOPICS = Arrays.stream(SectionKind.values())
            .<Topic<?, ?>>map(kind -> kind.topic)
            .toList();

    private record Log(TopicDescription description, String id, List<OffsetRange> partitions) {}

    private final Map<Topic<?, ?>, Log> logs = new HashMap<>();

    /** Of the topics on which runs have sections. */
    public RetainedOffsets(ClusterClients clients) {
        this(clients, TOPICS);
    }

    public RetainedOffsets(ClusterClients clients, List<? extends Topic<?, ?>> topics) {
        Map<Topic<?, ?>, TopicDescription> described = clients.topicAdmin().describe(topics);
        Map<String, List<OffsetRange>> offsets = clients.retained(described.values());
        described.forEach((topic, description) -> logs.put(
                topic,
                new Log(
                        description,
                        description.topicId().toString(),
                        Objects.requireNonNull(offsets.get(description.name())))));
    }

    /** Empty if the topic does not exist. */
    public Optional<TopicDescription> describe(Topic<?, ?> topic) {
        return Optional.ofNullable(logs.get(topic)).map(Log::description);
    }

    /** One range for each partition, in order. That of an empty partition ends before it starts. */
    public List<OffsetRange> whole(Topic<?, ?> topic) {
        Log log = logs.get(topic);
        return log == null ? List.of() : log.partitions;
    }

    /** The location of a part that has no record on the topic. */
    public PartValue nowhere(Topic<?, ?> topic) {
        return describe(topic).map(OffsetRanges::none).orElseGet(() -> new PartValue("", 1, List.of()));
    }

    /** Whether the topic is still the one that the location is on. */
    public boolean sameTopic(Topic<?, ?> topic, PartValue location) {
        Log log = logs.get(topic);
        return log != null && log.id.equals(location.getTopicId());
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
        List<OffsetRange> partitions = whole(topic);
        return location.getRanges().stream()
                .anyMatch(range -> range.getFirstOffset()
                        < partitions.get(range.getPartition()).getFirstOffset());
    }

    /** Whether the topic has the same id, partitions and first offsets as it had {@code earlier}. */
    public boolean startsAs(RetainedOffsets earlier, Topic<?, ?> topic) {
        return nowhere(topic).equals(earlier.nowhere(topic)) && starts(topic).equals(earlier.starts(topic));
    }

    private List<Long> starts(Topic<?, ?> topic) {
        return whole(topic).stream().map(OffsetRange::getFirstOffset).toList();
    }
}
