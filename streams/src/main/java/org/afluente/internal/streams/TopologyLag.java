package org.afluente.internal.streams;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.afluente.internal.streams.topology.InversionTopology;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** How far the topology's group is behind. It asks the brokers, as a stalled topology has no consumer to ask. */
final class TopologyLag {
    private static final int TIMEOUT_MS = 2_000;

    private TopologyLag() {}

    /** Offsets of the observations and repartition topics that are not committed; empty if Kafka does not tell. */
    static OptionalLong read(ClusterClients clients) {
        TopicAdmin topics = clients.topicAdmin();
        List<String> names =
                List.of(clients.name(Topic.OBSERVATIONS), InversionTopology.repartitionTopic(clients.settings()));
        try {
            Collection<TopicDescription> described = topics.await(topics.admin()
                            .describeTopics(names, new DescribeTopicsOptions().timeoutMs(TIMEOUT_MS))
                            .allTopicNames())
                    .values();
            Map<TopicPartition, OffsetAndMetadata> committed = topics.await(topics.admin()
                    .listConsumerGroupOffsets(
                            clients.settings().applicationId(),
                            new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MS))
                    .partitionsToOffsetAndMetadata());
            ListOffsetsOptions options = new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(TIMEOUT_MS);
            Map<TopicPartition, Long> done =
                    new HashMap<>(clients.ask(TopicAdmin.partitions(described), OffsetSpec.earliest(), options)
                            .get());
            committed.forEach((partition, offset) ->
                    done.computeIfPresent(partition, (same, first) -> Math.max(first, offset.offset())));
            var ends = clients.ask(TopicAdmin.partitions(described), OffsetSpec.latest(), options)
                    .get();
            return OptionalLong.of(ends.entrySet().stream()
                    .mapToLong(end -> Math.max(0, end.getValue() - done.getOrDefault(end.getKey(), 0L)))
                    .sum());
        } catch (FailureException e) {
            return OptionalLong.empty();
        }
    }
}
