package org.afluente.internal.producer;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.afluente.avro.OffsetRange;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.LogScan;
import org.afluente.internal.runstore.index.Undecoded;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** The records that the topology has yet to read. */
record TopologyBacklog(ClusterClients clients) {
    /** The topics are looked at in the order in which records pass through them, so none slips between two looks. */
    boolean holdsNothingOf(String run) {
        TopicAdmin topicAdmin = clients.topicAdmin();
        List<String> rekeyed = topicAdmin.existing().stream()
                .filter(name -> name.endsWith("-repartition"))
                .toList();
        return !hasUnread(clients.name(Topic.OBSERVATIONS), record -> run.equals(Undecoded.runOf(record)))
                && rekeyed.stream().noneMatch(topic -> hasUnread(topic, record -> true));
    }

    // Offsets alone would not do: the last ones are often commit markers, which the group never passes.
    private boolean hasUnread(String topic, Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> counts) {
        TopicAdmin topicAdmin = clients.topicAdmin();
        Map<TopicPartition, OffsetAndMetadata> read = topicAdmin.await(topicAdmin
                .admin()
                .listConsumerGroupOffsets(clients.settings().applicationId())
                .partitionsToOffsetAndMetadata());
        var described = topicAdmin.await(
                topicAdmin.admin().describeTopics(List.of(topic)).allTopicNames());
        List<OffsetRange> unread = clients.retained(described.values()).getOrDefault(topic, List.of());
        for (OffsetRange range : unread) {
            OffsetAndMetadata position = read.get(new TopicPartition(topic, range.getPartition()));
            range.setFirstOffset(Math.max(range.getFirstOffset(), position == null ? 0 : position.offset()));
        }
        AtomicBoolean found = new AtomicBoolean();
        try (LogScan scan = new LogScan(clients, topic)) {
            scan.read(
                    unread,
                    record -> {
                        found.compareAndSet(false, counts.test(record));
                        return !found.get();
                    },
                    () -> {});
        }
        return found.get();
    }
}
