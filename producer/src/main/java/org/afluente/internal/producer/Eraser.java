package org.afluente.internal.producer;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.afluente.internal.runstore.kafka.ClusterClients;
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
    public static void erase(ClusterClients clients, List<String> names) {
        TopicAdmin topicAdmin = clients.topicAdmin();
        Admin admin = topicAdmin.admin();
        // The catalog goes first: if this is interrupted, no manifest promises records that are gone.
        Set<String> catalog = Set.of(clients.name(Topic.RUNS), clients.name(Topic.PARTS));
        for (List<String> batch : List.of(
                names.stream().filter(catalog::contains).toList(),
                names.stream().filter(name -> !catalog.contains(name)).toList())) {
            admin.deleteTopics(batch)
                    .topicNameValues()
                    .values()
                    .forEach(deleted -> topicAdmin.awaitUnless(UnknownTopicOrPartitionException.class, deleted));
        }
        // Brokers list deleted topics for a moment more, and a publisher that saw them would not create new ones.
        for (int look = 0; look < LOOKS && !Collections.disjoint(topicAdmin.existing(), names); look++) {
            KafkaErrors.pause(Duration.ofMillis(50));
        }
        // A group that has members stays, but Kafka drops its offsets with the topics.
        topicAdmin.awaitUnless(
                org.apache.kafka.common.errors.ApiException.class,
                admin.deleteConsumerGroups(List.of(clients.settings().applicationId()))
                        .all());
    }
}
