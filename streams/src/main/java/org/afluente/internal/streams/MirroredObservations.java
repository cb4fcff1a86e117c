package org.afluente.internal.streams;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.afluente.avro.InvertedKey;
import org.afluente.internal.runstore.StageOrder;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.afluente.internal.streams.state.ProgressStore;
import org.afluente.internal.streams.topology.InversionTopology;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownMemberIdException;

/** A mirror has inverted vectors without the state of the topology that made them, so a new one would repeat them. */
final class MirroredObservations {
    private MirroredObservations() {}

    /** Has a prefix's first topology start after the observations that have vectors. Returns whether there are any. */
    static boolean skip(ClusterClients clients) {
        TopicAdmin topics = clients.topicAdmin();
        String state = InversionTopology.changelog(clients.settings(), ProgressStore.NAME);
        if (topics.describe(state).isPresent()
                || clients.endOffsets(Topic.INVERTED).values().stream().allMatch(end -> end == 0)) {
            return false;
        }
        Set<InvertedKey> inverted = new HashSet<>();
        clients.forEach(Topic.INVERTED, (key, record) -> inverted.add(StageOrder.trajectoryOf(key)));
        Map<TopicPartition, OffsetAndMetadata> starts = new HashMap<>();
        clients.forEach(Topic.OBSERVATIONS, (key, record) -> {
            if (inverted.contains(
                    new InvertedKey(key.getRun(), key.getEntityClass(), key.getSource(), key.getScenarioId(), 0))) {
                starts.put(
                        new TopicPartition(record.topic(), record.partition()),
                        new OffsetAndMetadata(record.offset() + 1));
            }
        });
        if (!starts.isEmpty()) {
            // Kafka refuses once the group has a member, and that instance has done the same before it joined.
            var unused = topics.awaitUnless(
                    UnknownMemberIdException.class,
                    topics.admin()
                            .alterConsumerGroupOffsets(clients.settings().applicationId(), starts)
                            .all());
        }
        return !starts.isEmpty();
    }
}
