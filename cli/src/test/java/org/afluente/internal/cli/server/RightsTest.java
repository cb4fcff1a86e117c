package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.embedded.Broker;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker with access control lists, which allows whatever no list mentions. */
class RightsTest {
    private static final Variant VARIANT = new Variant(1, 2);

    @TempDir
    static Path folder;

    private static Broker broker;
    private static SchemaRegistry registry;
    private static Admin admin;
    private static Site origin;

    @BeforeAll
    static void start() {
        int[] ports = IntStream.generate(Loopback::freePort).distinct().limit(2).toArray();
        Map<String, String> settings = Broker.singleNode(folder.resolve("kafka"), ports[0], ports[1]);
        settings.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        settings.put("allow.everyone.if.no.acl.found", "true");
        broker = Broker.start(settings);
        registry = SchemaRegistry.start(folder.resolve("schemas.json"), 0);
        origin = new Site(Loopback.HOST + ":" + ports[0], registry.url(), "afluente");
        admin = Admin.create(Map.of("bootstrap.servers", origin.bootstrapServers()));
        Outcome.of("run", VARIANT.arguments(), origin.flags(), "--data-dir", folder.resolve("data"))
                .succeeded();
    }

    @AfterAll
    static void stop() {
        admin.close();
        registry.close();
        broker.close();
    }

    @Test
    void mirrorIsListedVerifiedAndExportedWithReadRightsAlone() throws Exception {
        Site mirror = mirror("east.afluente");
        allowOnly("east.", AclOperation.READ);

        assertThat(Outcome.of("runs", mirror.flags()).succeeded().out()).contains(" complete ");
        Audit.assertWhole(mirror, VARIANT);
        Outcome.of("export", mirror.flags(), "--out", folder.resolve("out"), "--format", "csv")
                .succeeded();
        assertThat(mirror.call("publish", VARIANT).failureLine()).contains("denied access");
    }

    @Test
    void catalogThatMayNotBeReadIsNotEmptyAndStopsAPublisher() throws Exception {
        Site mirror = mirror("west");
        allowOnly("west.runs", AclOperation.WRITE);

        assertThat(Outcome.of("runs", mirror.flags()).failureLine()).contains("denied access", "west.runs");
        assertWritesNothing(mirror, "west.runs");
    }

    @Test
    void recordsThatMayNotBeReadAreNotMissing() throws Exception {
        Site mirror = mirror("south");
        allowOnly("south.forward", AclOperation.WRITE);

        assertThat(Outcome.of("runs", mirror.flags()).failureLine()).contains("denied access", "south.forward");
        assertWritesNothing(mirror, "south.forward");
    }

    @Test
    void topicsThatMayNotBeDescribedAreNotAbsent() throws Exception {
        Site mirror = mirror("north");
        allowOnly("north.", AclOperation.CREATE);

        assertThat(Outcome.of("runs", mirror.flags()).failureLine()).contains("denied access");
        assertThat(Outcome.of("delete", "--yes", mirror.flags()).failureLine()).contains("denied access");
    }

    private static void assertWritesNothing(Site site, String denied) throws Exception {
        try (Audit audit = new Audit(site)) {
            long entries = audit.written("parts");

            assertThat(site.call("publish", VARIANT).failureLine()).contains("denied access", denied);

            assertThat(audit.written("parts")).isEqualTo(entries);
            assertThat(audit.written("forward")).isEqualTo(VARIANT.forwardRecords());
        }
        assertThat(new String(Files.readAllBytes(folder.resolve("schemas.json")), StandardCharsets.UTF_8))
                .contains("afluente.runs")
                .doesNotContain(site.prefix() + ".runs");
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Closing the producer waits for its sends.
    private static Site mirror(String prefix) {
        Site copy = new Site(origin.bootstrapServers(), origin.registryUrl(), prefix).withTopics();
        try (Audit audit = new Audit(origin);
                var producer = new KafkaProducer<>(
                        copy.connection().clientProperties(Map.of()),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
            for (Topic<?, ?> topic : Topic.ALL) {
                audit.committed(topic.name())
                        .forEach(record -> producer.send(new ProducerRecord<>(
                                copy.connection().name(topic), record.partition(), record.key(), record.value())));
            }
        }
        return copy;
    }

    /** On the topics, groups and transactional ids whose names start so. */
    private static void allowOnly(String start, AclOperation operation) throws Exception {
        List<AclBinding> lists = Stream.of(ResourceType.TOPIC, ResourceType.GROUP, ResourceType.TRANSACTIONAL_ID)
                .map(type -> new AclBinding(
                        new ResourcePattern(type, start, PatternType.PREFIXED),
                        new AccessControlEntry(
                                type == ResourceType.TOPIC ? "User:ANONYMOUS" : "User:other",
                                "*",
                                operation,
                                AclPermissionType.ALLOW)))
                .toList();
        admin.createAcls(lists).all().get();
        org.awaitility.Awaitility.await()
                .until(() -> !admin.describeAcls(lists.get(2).toFilter())
                        .values()
                        .get()
                        .isEmpty());
    }
}
