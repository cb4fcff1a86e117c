package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.afluente.avro.EditionKey;
import org.afluente.consumer.Afluente;
import org.afluente.consumer.AfluenteException;
import org.afluente.internal.embedded.Broker;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker with access control lists, which allows whatever no list mentions. */
class ConsumerRightsTest {
    @Test
    void studyTopicsThatMayNotBeUsedFailOnlyTheCallsThatNeedThem(@TempDir Path folder) {
        int[] ports = IntStream.generate(Loopback::freePort).distinct().limit(2).toArray();
        Map<String, String> config = Broker.singleNode(folder.resolve("kafka"), ports[0], ports[1]);
        config.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        config.put("allow.everyone.if.no.acl.found", "true");
        String address = Loopback.HOST + ":" + ports[0];
        Broker broker = Broker.start(config);
        try (broker;
                SchemaRegistry registry = SchemaRegistry.start(folder.resolve("schemas"), 0);
                ClusterClients owner =
                        new ClusterClients(ClusterSettings.of(address, registry.url(), Map.of(), "afluente"));
                Afluente client = Afluente.connect(address, registry.url())) {
            owner.topicAdmin().ensure(List.of(Topic.EDITIONS));
            try (var producer = new KafkaProducer<>(
                    owner.settings().clientProperties(Map.of()),
                    new ByteArraySerializer(),
                    new ByteArraySerializer())) {
                Parallel.await(
                        producer.send(owner.record(Topic.EDITIONS, new EditionKey("basin", "2030-01-01", 0), null)));
            }
            assertThat(client.editions("basin")).isEmpty();

            restrict(owner.topicAdmin(), "afluente.editions", AclOperation.DESCRIBE, AclPermissionType.ALLOW);
            assertEditionsAreDenied(client);

            restrict(owner.topicAdmin(), "afluente.editions", AclOperation.ALL, AclPermissionType.DENY);
            assertEditionsAreDenied(client);

            restrict(owner.topicAdmin(), "afluente.measurements", AclOperation.ALL, AclPermissionType.DENY);
            assertDenied(() -> client.send("basin", 1, LocalDate.of(2030, 1, 1), LocalDate.of(2030, 2, 1), 5));
            assertThat(client.runs()).isEmpty();
        }
    }

    private static void assertEditionsAreDenied(Afluente client) {
        assertDenied(() -> client.editions("basin"));
        assertDenied(() -> client.follow("basin"));
        assertDenied(() -> client.openStudy("basin"));
    }

    private static void assertDenied(Runnable call) {
        ConsumerTest.assertFails(call, AfluenteException.Reason.UNAVAILABLE).hasMessageContaining("denied access");
    }

    private static void restrict(TopicAdmin topics, String topic, AclOperation operation, AclPermissionType type) {
        AclBinding list = new AclBinding(
                new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL),
                new AccessControlEntry("User:ANONYMOUS", "*", operation, type));
        topics.await(topics.admin().createAcls(List.of(list)).all());
        await().until(() -> !topics.await(
                        topics.admin().describeAcls(list.toFilter()).values())
                .isEmpty());
    }
}
