package org.afluente.internal.producer;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Deletes what was published under a prefix. */
public final class Eraser {
    private static final int LOOKS = 60;

    private Eraser() {}

    /** Deletes these topics and the topology's consumer group. The registry keeps the schemas, which others may share. */
    public static void erase(ClusterClients link, List<String> names) {
        TopicAdmin topics = link.topics();
        Admin admin = topics.admin();
        // The catalog goes first: if this is interrupted, no manifest promises records that are gone.
        Set<String> catalog =
                Set.of(link.connection().name(Topic.RUNS), link.connection().name(Topic.PARTS));
        for (List<String> batch : List.of(
                names.stream().filter(catalog::contains).toList(),
                names.stream().filter(name -> !catalog.contains(name)).toList())) {
            admin.deleteTopics(batch)
                    .topicNameValues()
                    .values()
                    .forEach(deleted -> topics.awaitUnless(UnknownTopicOrPartitionException.class, deleted));
        }
        // Brokers learn of it a moment later, and a publisher that came now would take the old topics for its own.
        for (int look = 0; look < LOOKS && !Collections.disjoint(topics.existing(), names); look++) {
            KafkaErrors.pause(Duration.ofMillis(50));
        }
        // A group that has members stays, but Kafka drops its offsets with the topics.
        topics.awaitUnless(
                org.apache.kafka.common.errors.ApiException.class,
                admin.deleteConsumerGroups(List.of(link.connection().applicationId()))
                        .all());
    }
}
