package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.afluente.internal.embedded.EmbeddedCluster;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker whose disk has lost what it had not flushed. */
@Tag("faults")
class PowerCutTest {
    @Test
    void lossThatOnlyAReadSeesFailsReplayAndIsRestored(@TempDir Path data) throws Exception {
        Variant damaged = new Variant(1, 20);
        Outcome.of("run", damaged.arguments(), "--data-dir", data).succeeded();
        Files.write(data.resolve("kafka/afluente.forward-3/" + "0".repeat(20) + ".log"), new byte[0]);

        try (EmbeddedCluster cluster = EmbeddedCluster.start(data)) {
            Site site = new Site(cluster.bootstrapServers(), cluster.registryUrl(), "afluente");
            try (var stranger = new KafkaProducer<>(
                    site.connection().clientProperties(Map.of()),
                    new ByteArraySerializer(),
                    new ByteArraySerializer())) {
                for (int record = 0; record < 400; record++) {
                    stranger.send(new ProducerRecord<>("afluente.forward", 3, new byte[9], new byte[40]))
                            .get();
                }
            }

            assertThat(Outcome.of("replay", site.flags()).failureLine())
                    .contains("records are gone from afluente.forward");
            site.call("publish", damaged).succeeded();

            assertThat(Outcome.of("replay", site.flags()).succeeded().out()).hasLineCount(3_936);
            Audit.assertWhole(site, damaged);
        }
    }

    @Tag("exhaustive")
    @Test
    void emptiedPartitionsAreReportedAndRestoredThoughALaterRunTakesTheirOffsets(@TempDir Path folder)
            throws Exception {
        Path data = folder.resolve("data");
        Variant damaged = new Variant(1, 10);
        Variant later = new Variant(2, 20);
        try (Child service = Child.afluente(
                folder, "serve", "--data-dir", data, "--kafka-port", 0, "--registry-port", 0, "--json")) {
            Site.of(service.awaitReady()).call("publish", damaged).succeeded();
            assertThat(service.kill()).isTrue();
        }
        for (String partition : List.of("afluente.forward-0", "afluente.inverted-1")) {
            Path log = data.resolve("kafka").resolve(partition).resolve("0".repeat(20) + ".log");
            assertThat(log).isNotEmptyFile();
            Files.write(log, new byte[0]);
        }

        try (EmbeddedCluster cluster = EmbeddedCluster.start(data)) {
            Site site = new Site(cluster.bootstrapServers(), cluster.registryUrl(), "afluente");
            assertLost(site, damaged);
            Outcome.of("run", later.arguments(), site.flags(), "--data-dir", folder.resolve("state"))
                    .succeeded();
            assertLost(site, damaged);

            JsonNode repair = site.call("publish", damaged).succeeded().json();

            // Each of the 12 partitions holds 2 of the 24 stages.
            assertThat(repair.get("records").asInt())
                    .isEqualTo((damaged.forwardRecords() + damaged.records().get("inverted")) / 12);
            Audit.assertWhole(site, damaged);
            Audit.assertWhole(site, later);
        }
    }

    private static void assertLost(Site site, Variant variant) {
        String run = variant.study().description().id();
        assertThat(Outcome.of("runs", site.flags()).succeeded().out()).containsPattern(run + " +expired");
        assertThat(site.call("verify", variant).failureLine()).contains("afluente.forward", "afluente.inverted");
        try (ClusterClients clients = new ClusterClients(site.connection());
                RunReader reader = RunReader.open(clients, run, Duration.ZERO)) {
            assertThatThrownBy(() -> reader.all(Topic.FORWARD).forEach(record -> {}))
                    .hasMessageContaining("records are gone from afluente.forward");
        }
    }
}
