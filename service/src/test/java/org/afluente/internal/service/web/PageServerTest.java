package org.afluente.internal.service.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.afluente.avro.EditionKey;
import org.afluente.avro.EditionValue;
import org.afluente.avro.RejectedKey;
import org.afluente.avro.RejectedValue;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.service.Service;
import org.afluente.internal.study.Study;
import org.afluente.internal.testkit.TestCluster;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the server answers, on records that are written straight to the topics. */
class PageServerTest {
    private final TestCluster cluster = TestCluster.shared();
    private final ClusterClients clients = new ClusterClients(
            ClusterSettings.of(cluster.bootstrapServers(), cluster.registryUrl(), Map.of(), cluster.newPrefix())
                    .withNewTopics(1, ClusterSettings.FOR_EVER));
    private final LivePage page = new LivePage(
            new LivePage.Options(new Service.Address(Loopback.HOST, 0, "port"), List.of(), ""), Optional::empty);
    private final Runnable stop = page.watch(clients.settings());

    @AfterEach
    void close() {
        stop.run();
        page.close();
        clients.close();
    }

    @Test
    void itOnlyReadsAndOnlyUnderItsOwnName() throws IOException {
        assertThat(ask("GET /", "localhost"))
                .startsWith("HTTP/1.1 200")
                .containsIgnoringCase("Content-Security-Policy: default-src 'none'")
                .endsWith("</html>\n");
        assertThat(ask("HEAD /", "localhost")).startsWith("HTTP/1.1 200").endsWith("\r\n\r\n");
        assertThat(ask("POST /", "localhost")).startsWith("HTTP/1.1 405");
        assertThat(ask("GET /data/studies", "other.example"))
                .startsWith("HTTP/1.1 403")
                .contains("--web-host");
        assertThat(ask("GET /outlook.csv?hydro=two", "localhost")).startsWith("HTTP/1.1 400");
        eventually(() ->
                assertThat(ask("GET /outlook.csv?study=none", "localhost")).startsWith("HTTP/1.1 404"));
        assertThat(clients.topicAdmin().existing()).isEmpty();
    }

    @Test
    void browsersThatStallHoldUpNoOther() throws IOException {
        List<Socket> stalled = new ArrayList<>();
        try {
            for (int browser = 0; browser < 60; browser++) {
                stalled.add(
                        connect(browser % 2 == 0 ? "GET / HT" : "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(8)));
            }
            assertThat(json("status").has("versions")).isTrue();
        } finally {
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }

    @Test
    void itShowsWhatIsCommittedWithoutWaitingAndForgetsDeletedTopics() throws Exception {
        clients.topicAdmin().ensure(List.of(Topic.EDITIONS, Topic.REJECTED));
        try (KafkaProducer<byte[], byte[]> producer =
                clients.newTransactionalProducer(clients.name(Topic.EDITIONS), Map.of())) {
            producer.initTransactions();
            producer.beginTransaction();
            for (int record = 0; record < 1_000; record++) {
                var unused = producer.send(clients.record(
                        Topic.REJECTED,
                        new RejectedKey("", "feed", 0, (long) record),
                        new RejectedValue("code", "why", null, null, false)));
            }
            for (int month = 0; month < 30; month++) {
                var unused = producer.send(edition(month));
            }
            producer.commitTransaction();
            producer.beginTransaction();
            producer.send(edition(30)).get();

            eventually(() -> assertThat(json("problems").get("rejections").findValuesAsText("offset"))
                    .hasSize(100)
                    .startsWith("999")
                    .endsWith("900"));
            eventually(() -> assertThat(
                            json("studies").at("/studies/0/edition/start_date").asText())
                    .isEqualTo("2028-06-01"));
            assertThat(json("history?study=s").get("editions").findValuesAsText("number"))
                    .hasSize(24)
                    .startsWith("30");
            assertThat(json("history?study=s&from=2").findValuesAsText("start_date"))
                    .containsExactly("2026-02-01", "2026-01-01");
            assertThat(json("history?study=s&from=1").at("/editions/0/export").asText())
                    .startsWith("afluente export 'a run; 0'");
            producer.abortTransaction();
        }

        clients.topicAdmin()
                .admin()
                .deleteTopics(List.of(clients.name(Topic.EDITIONS)))
                .all()
                .get();
        eventually(() -> assertThat(json("studies").get("studies")).isEmpty());
    }

    @Test
    void aRecordThatCannotBeDecodedIsAProblemAndNoEmptyCluster() throws Exception {
        clients.topicAdmin().ensure(List.of(Topic.EDITIONS));
        byte[] unknownSchema = {0, 0, 1, 0, 0, 0};
        try (var producer = ClusterClients.newProducer(clients.settings().clientProperties(Map.of()))) {
            producer.send(new ProducerRecord<>(clients.name(Topic.EDITIONS), unknownSchema, unknownSchema))
                    .get();
        }
        eventually(() -> assertThat(json("status").at("/problems/0").asText())
                .contains(clients.name(Topic.EDITIONS), "cannot decode"));
    }

    @Test
    void aPlainRunHasItsShareUntilItIsComplete() throws Exception {
        Path basin = Path.of(System.getProperty("afluente.root"), "examples", "basin");
        Study study = Fit.prepare(
                        CaseReader.read(basin, Map.of("simulation.enabled", "false")),
                        RunOptions.NONE,
                        RunOptions.Names.PLAIN,
                        1)
                .study();

        Publisher.publish(clients, study, PublishOptions.whole(1).withShard(1, 2));
        eventually(() -> {
            JsonNode run = json("studies").at("/runs/0");
            assertThat(run.path("status").asText()).isEqualTo("incomplete");
            assertThat(run.get("published").asLong())
                    .isPositive()
                    .isLessThan(run.get("records").asLong());
        });

        Publisher.publish(clients, study, PublishOptions.whole(1));
        eventually(
                () -> assertThat(json("studies").at("/runs/0/status").asText()).isEqualTo("complete"));
    }

    private ProducerRecord<byte[], byte[]> edition(int month) {
        return clients.record(
                Topic.EDITIONS,
                new EditionKey("s", LocalDate.of(2026, 1, 1).plusMonths(month).toString(), 0),
                new EditionValue(
                        "a run; " + month,
                        null,
                        List.of(),
                        List.of(),
                        List.of(),
                        0L,
                        null,
                        "moving",
                        "",
                        0L,
                        List.of(),
                        null));
    }

    private static void eventually(ThrowingRunnable assertions) {
        await().atMost(Duration.ofMinutes(1)).pollInSameThread().untilAsserted(assertions);
    }

    private JsonNode json(String document) throws IOException {
        String answer = ask("GET /data/" + document, "localhost");
        return new ObjectMapper().readTree(answer.substring(answer.indexOf("\r\n\r\n")));
    }

    private String ask(String request, String host) throws IOException {
        try (Socket socket = connect(request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")) {
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private Socket connect(String sent) throws IOException {
        Socket socket = new Socket();
        // Less than the server gives a stalled request, so that an answer cannot come from their end.
        socket.setSoTimeout(20_000);
        socket.connect(Loopback.address(URI.create(page.url()).getPort()));
        socket.getOutputStream().write(sent.getBytes(StandardCharsets.UTF_8));
        return socket;
    }
}
