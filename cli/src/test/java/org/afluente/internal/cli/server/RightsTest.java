package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.embedded.Broker;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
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
    void deletionThatMayNotFreeSpaceSaysSoAndDoesNotHoldUpThePublisher() throws Exception {
        Site site = mirror("low");
        deny("low.", ResourceType.TOPIC, AclOperation.DELETE);
        deny("low.", ResourceType.GROUP, AclOperation.ALL);

        assertThat(Outcome.of("delete", VARIANT.study().description().id(), "--yes", site.flags())
                        .failureLine())
                .contains("is deleted, but its space is not freed", "denied access");

        site.call("publish", VARIANT).succeeded();
        site.call("verify", VARIANT).succeeded();
    }

    @Test
    void exportOfARunWithoutInvertedVectorsNeedsNoRightToReadThem() throws Exception {
        Site site = mirror("plain");
        Outcome.of("publish", VARIANT.arguments(), "--set", "simulation.enabled=false", site.flags())
                .succeeded();
        deny("plain.inverted", ResourceType.TOPIC, AclOperation.READ);

        assertThat(Outcome.of("export", site.flags(), "--out", folder.resolve("plain"))
                        .succeeded()
                        .err())
                .contains("may not be read to count them");
    }

    @Test
    void deletionNeedsNoRightOnTheTopologysGroup() throws Exception {
        Site site = mirror("high");
        deny("high.", ResourceType.GROUP, AclOperation.ALL);

        JsonNode deleted = Outcome.of("delete", VARIANT.study().description().id(), "--yes", "--json", site.flags())
                .succeeded()
                .json();

        assertThat(deleted.get("pinned")).isEmpty();
    }

    @Test
    void mirrorSaysThatADeletionAtItsSourceFreedNothing() {
        Site source = mirror("upper");
        String run = VARIANT.study().description().id();
        Site mirror = mirror("lower");
        assertThat(Outcome.of("delete", run, "--yes", source.flags())
                        .succeeded()
                        .out())
                .contains("frees nothing on the mirror");
        copy(source, mirror);

        assertThat(Outcome.of("runs", mirror.flags()).succeeded().err())
                .contains("frees nothing here", "afluente delete " + run);
        assertThat(Outcome.of("delete", run, "--yes", "--json", mirror.flags())
                        .succeeded()
                        .json()
                        .get("freed_records")
                        .asInt())
                .isGreaterThan(VARIANT.forwardRecords());
        assertThat(Outcome.of("runs", mirror.flags()).succeeded().err()).doesNotContain(run);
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

    private static Site mirror(String prefix) {
        return copy(origin, new Site(origin.bootstrapServers(), origin.registryUrl(), prefix).withTopics());
    }

    private static Site copy(Site source, Site copy) {
        try (Audit audit = new Audit(source);
                var producer = new KafkaProducer<>(
                        copy.connection().clientProperties(Map.of()),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
            for (Topic<?, ?> topic : Topic.ALL) {
                List<Future<RecordMetadata>> answers = audit.committed(topic.name()).stream()
                        .map(record -> producer.send(new ProducerRecord<>(
                                copy.connection().name(topic), record.partition(), record.key(), record.value())))
                        .toList();
                answers.forEach(Parallel::await);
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
        create(lists);
    }

    /** Leaves every other right as it was. */
    private static void deny(String start, ResourceType type, AclOperation operation) throws Exception {
        ResourcePattern names = new ResourcePattern(type, start, PatternType.PREFIXED);
        create(List.of(
                new AclBinding(
                        names,
                        new AccessControlEntry("User:ANONYMOUS", "*", AclOperation.ALL, AclPermissionType.ALLOW)),
                new AclBinding(
                        names, new AccessControlEntry("User:ANONYMOUS", "*", operation, AclPermissionType.DENY))));
    }

    private static void create(List<AclBinding> lists) throws Exception {
        admin.createAcls(lists).all().get();
        org.awaitility.Awaitility.await()
                .until(() -> !admin.describeAcls(lists.get(lists.size() - 1).toFilter())
                        .values()
                        .get()
                        .isEmpty());
    }
}
