package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.afluente.avro.ObservationKey;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("faults")
class ServeTest {
    static final List<String> FREE_PORTS = List.of("--kafka-port", "0", "--registry-port", "0", "--json");

    @TempDir
    Path folder;

    @Test
    void commandsAttachToServeWhichStopsCleanlyOnCtrlC() throws Exception {
        List<Object> data = List.of("--data-dir", folder.resolve("data"));
        Variant variant = new Variant(1, 2);
        try (Child serve = Child.afluente(folder, "serve", data, FREE_PORTS)) {
            Site site = Site.of(serve.awaitReady());
            assertThat(List.of(site.bootstrapServers(), site.registryUrl()))
                    .allMatch(address -> address.contains("127.0.0.1:"));

            String run = Outcome.of("publish", variant.arguments(), data, "--json")
                    .succeeded()
                    .json()
                    .get("run")
                    .asText();
            Audit.assertWhole(site, variant);
            assertThat(Outcome.of("waiting", data).out()).isEqualTo("No trajectory is waiting.\n");

            List<Integer> hydros = variant.study().description().slots().stream()
                    .map(slot -> slot.entity().id())
                    .toList();
            try (TopicCodecs wire = new TopicCodecs(site.connection());
                    var producer = new KafkaProducer<>(
                            site.connection().clientProperties(Map.of()),
                            new ByteArraySerializer(),
                            new ByteArraySerializer())) {
                for (int hydro : hydros.subList(0, 3)) {
                    producer.send(LiveFeed.record(
                                    site, wire, new ObservationKey(run, "inflow", "gauge\u001b", 7, hydro), 0, 100))
                            .get();
                }
            }
            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(Outcome.of("waiting", data).out())
                            .containsPattern(run + " +inflow +gauge\\? +7 +0 +\\S+ +hydro " + hydros.get(3) + "\n"));
            assertThat(Outcome.of("waiting", run.substring(0, 6), data, "--json")
                            .json()
                            .at("/0/missing_entity_ids"))
                    .hasToString("[" + hydros.get(3) + "]");

            assertThat(Outcome.of("serve", data, FREE_PORTS).failureLine())
                    .contains("in use by process " + serve.pid());
            int taken = URI.create(site.registryUrl()).getPort();
            assertThat(Outcome.of(
                                    "serve",
                                    "--data-dir",
                                    folder.resolve("other"),
                                    "--registry-port",
                                    0,
                                    "--kafka-port",
                                    taken)
                            .failureLine())
                    .contains(":" + taken, "--kafka-port");

            assertThat(serve.interrupt().err()).isEqualTo("Stopping.\n");
        }
        assertThat(folder.resolve("data/kafka/.kafka_cleanshutdown")).exists();
    }

    @Test
    @Tag("exhaustive")
    void ctrlCStopsARunCleanlyAndTheNextResumesIt() throws Exception {
        Path data = folder.resolve("data");
        Variant variant = new Variant(1, 1_500);
        try (Child run = Child.afluente(folder, "run", variant.arguments(), "--data-dir", data)) {
            Path log = data.resolve("kafka/afluente.forward-0/00000000000000000000.log");
            run.awaitWhileAlive(() -> log.toFile().length() > 500_000);

            Outcome stopped = run.interrupt();

            assertThat(stopped.status()).isIn(130, 143);
            assertThat(stopped.err()).doesNotContain("error", "Exception");
        }
        assertThat(data.resolve("kafka/.kafka_cleanshutdown")).exists();
        Outcome.of("run", variant.arguments(), "--data-dir", data).succeeded();
        Audit.assertWhole(data, variant);
    }

    @Test
    void aBrokerThatIsNotThereGivesOneLine() throws Exception {
        // Bound and not listening: nobody else can have the port, and it refuses connections.
        try (Socket closed = new Socket()) {
            closed.bind(Loopback.address(0));
            String address = Loopback.HOST + ":" + closed.getLocalPort();

            Outcome outcome = Outcome.of(
                    "invert",
                    "--bootstrap-server",
                    address,
                    "--schema-registry",
                    "http://" + address,
                    "--data-dir",
                    folder);

            assertThat(outcome.failureLine()).contains("Kafka at " + address, "did not answer");
        }
    }
}
