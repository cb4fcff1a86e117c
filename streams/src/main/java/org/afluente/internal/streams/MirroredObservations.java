package org.afluente.internal.streams;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.ObservationKey;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.LogTail;
import org.afluente.internal.runstore.TrajectoryName;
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
        if (StreamsInstance.describe(topics, state).isPresent()
                || clients.endOffsets(Topic.INVERTED).values().stream().allMatch(end -> end == 0)) {
            return false;
        }
        Map<TopicPartition, OffsetAndMetadata> starts = after(clients, invertedTrajectories(clients));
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

    private static Set<TrajectoryName> invertedTrajectories(ClusterClients clients) {
        Set<TrajectoryName> trajectories = new HashSet<>();
        try (LogTail tail = new LogTail(clients, List.of(Topic.INVERTED))) {
            tail.catchUp(
                    record -> {
                        InvertedKey key =
                                FetchedRecord.keyOrNull(clients.codecs().keys(Topic.INVERTED), record);
                        if (key != null) {
                            trajectories.add(TrajectoryName.of(key));
                        }
                    },
                    () -> {});
        }
        return trajectories;
    }

    private static Map<TopicPartition, OffsetAndMetadata> after(
            ClusterClients clients, Set<TrajectoryName> trajectories) {
        Map<TopicPartition, OffsetAndMetadata> starts = new HashMap<>();
        try (LogTail tail = new LogTail(clients, List.of(Topic.OBSERVATIONS))) {
            tail.catchUp(
                    record -> {
                        ObservationKey key =
                                FetchedRecord.keyOrNull(clients.codecs().keys(Topic.OBSERVATIONS), record);
                        if (key != null
                                && trajectories.contains(new TrajectoryName(
                                        key.getRun(), key.getEntityClass(), key.getSource(), key.getScenarioId()))) {
                            starts.put(
                                    new TopicPartition(record.topic(), record.partition()),
                                    new OffsetAndMetadata(record.offset() + 1));
                        }
                    },
                    () -> {});
        }
        return starts;
    }
}
