package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.afluente.internal.embedded.Broker;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An old broker in a process of its own. {@code scripts/faults} fetches its jars, and names them in a file. */
@Tag("faults")
@Tag("exhaustive")
class OldKafkaTest {
    @TempDir
    static Path folder;

    private static Child broker;
    private static SchemaRegistry registry;
    private static Site site;

    @BeforeAll
    static void start() throws Exception {
        String jarList = System.getProperty("afluente.old.kafka", "");
        org.junit.jupiter.api.Assumptions.assumeFalse(jarList.isEmpty(), "scripts/faults fetches the old broker");
        String jars = Files.readString(Path.of(jarList)).strip();
        int[] ports = IntStream.generate(Loopback::freePort).distinct().limit(2).toArray();
        Path settings = Files.write(
                folder.resolve("server.properties"),
                Outcome.flatten(List.copyOf(Broker.singleNode(folder.resolve("kafka"), ports[0], ports[1])
                        .entrySet())));
        try (Child format = Child.on(
                jars,
                folder,
                "kafka.tools.StorageTool",
                "format",
                "--cluster-id=" + Uuid.randomUuid(),
                "-c",
                settings)) {
            format.awaitExit().succeeded();
        }
        broker = Child.on(jars, folder, "kafka.Kafka", settings);
        registry = SchemaRegistry.start(folder.resolve("schemas.json"), 0);
        site = new Site(Loopback.HOST + ":" + ports[0], registry.url(), "afluente");
        broker.awaitWhileAlive(() -> Outcome.of("runs", site.flags()).status() == 0);
    }

    @AfterAll
    static void stop() {
        if (broker != null) {
            broker.close();
            registry.close();
        }
    }

    private static void run(Variant variant) {
        Outcome.of("run", variant.arguments(), site.flags(), "--data-dir", folder.resolve("data"))
                .succeeded();
    }

    @Test
    void runIsPublishedInvertedDeletedAndPublishedAgain() {
        Variant variant = new Variant(1, 10);
        run(variant);
        Audit.assertWhole(site, variant);

        Outcome.of("delete", variant.study().description().id(), "--yes", site.flags())
                .succeeded();
        site.call("publish", variant).succeeded();

        site.call("verify", variant).succeeded();
    }

    @Test
    void fetchesWaitLongEnoughForTieredStorage() {
        try (ClusterClients clients = new ClusterClients(site.connection())) {
            assertThat(clients.fetchWaitMs()).isEqualTo(500);
        }
    }

    @Test
    void killedPublisherIsFenced() throws Exception {
        Variant variant = new Variant(2, 10);
        run(variant);
        // What a killed publisher leaves. Its timeout is longer than any reader waits.
        KafkaProducer<byte[], byte[]> killed = new KafkaProducer<>(
                site.connection()
                        .clientProperties(Map.of(
                                "transactional.id",
                                "afluente.publish."
                                        + variant.study().description().id() + ".1",
                                "transaction.timeout.ms",
                                600_000)),
                new ByteArraySerializer(),
                new ByteArraySerializer());
        killed.initTransactions();
        killed.beginTransaction();
        killed.send(new ProducerRecord<>("afluente.parts", new byte[1], new byte[1]))
                .get();
        killed.close(Duration.ZERO);

        site.call("publish", variant).succeeded();

        Audit.assertWhole(site, variant);
    }
}
