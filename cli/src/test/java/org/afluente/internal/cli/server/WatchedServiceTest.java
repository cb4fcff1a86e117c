package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Map;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.RunKey;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.testkit.RegistryProxy;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The log, the metrics and the health of a real process. */
class WatchedServiceTest {
    private static final String LOG_LINE =
            "(?m)^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\S+ WARN afluente.topology - ";

    private final HttpClient http = HttpClient.newHttpClient();

    @TempDir
    Path folder;

    private HttpResponse<String> get(String url) throws Exception {
        return http.send(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void invertCountsAndLogsWhatItDoesAndIsUnhealthyWhileStalled() throws Exception {
        Site site = Site.shared();
        Variant variant = new Variant(1, 2);
        String topic = site.prefix() + ".observations";
        try (RegistryProxy proxy = new RegistryProxy(site.registryUrl());
                Child invert = Child.afluente(
                        folder,
                        "invert",
                        new Site(site.bootstrapServers(), proxy.url().replace("//", "//ana:hunter2@"), site.prefix())
                                .flags(),
                        "--partitions=2",
                        "--metrics-port=0",
                        "--json");
                TopicCodecs wire = new TopicCodecs(site.connection());
                var producer = new KafkaProducer<>(
                        site.connection().clientProperties(Map.of()),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
            String base = invert.awaitReady().get("metrics").asText();
            assertThat(base).startsWith("http://127.0.0.1:");
            assertThat(get(base + "/health").statusCode()).isEqualTo(200);
            var published = site.call("publish", variant).succeeded().json();
            String run = published.get("run").asText();
            long vectors =
                    published.get("topics").get(site.prefix() + ".inverted").asLong();
            for (int record = 0; record < 11; record++) {
                producer.send(LiveFeed.record(site, wire, new ObservationKey(run, "wind\nforged", "gauge", 0, 1), 0, 1))
                        .get();
            }
            producer.send(LiveFeed.record(
                            site, wire, new ObservationKey("f".repeat(16), "inflow", "gauge", 0, 1), 0, 1))
                    .get();

            await().atMost(Child.PATIENCE)
                    .untilAsserted(
                            () -> assertThat(get(base + "/metrics").body().lines())
                                    .contains(
                                            "afluente_healthy 1.0",
                                            "afluente_vectors_inverted_total " + vectors + ".0",
                                            "afluente_rejections_total{code=\"unknown_class\"} 11.0",
                                            "afluente_rejections_total{code=\"conflict\"} 0.0",
                                            "afluente_trajectories_waiting 1.0",
                                            "afluente_lag_records 0.0")
                                    .anyMatch(line -> line.startsWith("afluente_kafka_stream_thread_commit_total{"))
                                    .allMatch(line -> line.matches("(# (HELP|TYPE) )?afluente_.*")));

            proxy.fail(503, path -> true);
            byte[] unknownId = {0, 0, 1, 0, 0, 0};
            producer.send(new ProducerRecord<>(topic, unknownId, unknownId)).get();
            await().atMost(Child.PATIENCE).until(() -> get(base + "/health").statusCode() == 503);
            assertThat(get(base + "/health").body()).contains("schema registry").doesNotContain("hunter2");
            assertThat(get(base + "/metrics").body()).contains("afluente_healthy 0.0", "afluente_lag_records 1.0");
            invert.awaitWhileAlive(() -> invert.err().contains("keeps trying"));
            proxy.mend();
            await().atMost(Child.PATIENCE).until(() -> get(base + "/health").statusCode() == 200);

            assertThat(invert.interrupt().err())
                    .containsPattern(
                            LOG_LINE + "Rejected offset \\d+ of " + topic + "-\\d as unknown_class: .*'wind\\?forged'")
                    .containsPattern(LOG_LINE + "More records rejected as unknown_class, not shown: 6")
                    .containsPattern(LOG_LINE + "Rejected .* as undecodable")
                    .doesNotContain("hunter2", "org.apache.kafka");
        }
    }

    @Test
    @Tag("faults")
    void runShowsTheTopologysWarningsAndAnEmptyLogLevelIsOff() throws Exception {
        Site site = Site.shared().withTopics();
        try (var producer = new KafkaProducer<>(
                site.connection().clientProperties(Map.of()), new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.send(new ProducerRecord<>(site.prefix() + ".observations", new byte[1]))
                    .get();
        }
        try (Child run = site.start(folder, "run", new Variant(1, 2))) {
            assertThat(run.awaitExit().succeeded().err())
                    .containsPattern(LOG_LINE + "Rejected .* as null_key")
                    .doesNotContain("INFO");
        }
    }

    @Test
    void invertRefusesARegistryThatCannotReadTheRunsAndRegistersNothingInIt() throws Exception {
        Site site = Site.shared().withTopics();
        try (TopicCodecs wire = new TopicCodecs(site.connection());
                var producer = new KafkaProducer<>(
                        site.connection().clientProperties(Map.of()),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
            RunDescription run = new Variant(1, 2).study().description();
            producer.send(new ProducerRecord<>(
                            site.prefix() + ".runs",
                            wire.keys(Topic.RUNS).encode(new RunKey(run.id()), new RecordHeaders()),
                            wire.values(Topic.RUNS).encode(Manifests.toAvro(run, 0), new RecordHeaders())))
                    .get();
        }
        try (SchemaRegistry empty = SchemaRegistry.start(folder.resolve("schemas.json"), 0)) {
            Site wrong = new Site(site.bootstrapServers(), empty.url(), site.prefix());

            assertThat(Outcome.of("invert", wrong.flags(), "--data-dir", folder).failureLine())
                    .contains("registry", "published with");
            assertThat(get(empty.url() + "/subjects").body()).isEqualTo("[]");
        }
    }

    @Test
    void aMetricsPortInUseIsOneLineBeforeAnythingStarts() throws Exception {
        try (ServerSocket taken = new ServerSocket()) {
            taken.bind(Loopback.address(0));
            Path data = folder.resolve("data");

            Outcome outcome = Outcome.of(
                    "serve",
                    "--data-dir",
                    data,
                    ServeTest.FREE_PORTS,
                    "--metrics-port",
                    "127.0.0.1:" + taken.getLocalPort());

            assertThat(outcome.failureLine()).contains(":" + taken.getLocalPort(), "--metrics-port");
            assertThat(data).doesNotExist();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"70000", "-1", "metrics", ":9404", ""})
    void whatIsNoPortIsBadInput(String port) {
        Outcome outcome = Outcome.of("serve", "--data-dir", folder, ServeTest.FREE_PORTS, "--metrics-port=" + port);

        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains("--metrics-port", "is not a port");
    }
}
