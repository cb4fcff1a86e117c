package org.afluente.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.study.Study;
import org.afluente.internal.testkit.TestCluster;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One scrape of a real topology that has inverted a run. */
class ServiceMetricsTest {
    private static final String FETCHES = "afluente_kafka_consumer_fetch_manager_";
    private static final Pattern LABEL = Pattern.compile("(\\w+)=\"");

    private static final int HYDROS = 4;
    private static final int WINDOWS = 64;

    private static String prefix;
    private static List<String> scrape;

    @BeforeAll
    static void scrape(@TempDir Path folder) throws InterruptedException {
        TestCluster cluster = TestCluster.shared();
        prefix = cluster.newPrefix();
        ClusterSettings settings =
                ClusterSettings.of(cluster.bootstrapServers(), cluster.registryUrl(), Map.of(), prefix);
        Path basin = Path.of(System.getProperty("afluente.root"), "examples", "basin");
        Study study = Fit.study(CaseReader.read(basin, Map.of("training.forward_passes", "2")), RunOptions.NONE, 1);
        try (Service service = new Service(new Service.Address(Loopback.HOST, 0, "port"))) {
            service.start(
                    new ClusterSession(settings, folder, null, false),
                    new InversionService.Options(1, StateRetention.DEFAULT, warning -> {}));
            HttpRequest request = HttpRequest.newBuilder(URI.create(service.metricsUrl() + "/metrics"))
                    .build();
            Publisher.publish(settings, study, PublishOptions.whole(1));
            HttpClient http = HttpClient.newHttpClient();
            scrape = await().atMost(Duration.ofMinutes(2))
                    .until(
                            () -> http.send(request, HttpResponse.BodyHandlers.ofLines())
                                    .body()
                                    .toList(),
                            lines -> lines.contains("afluente_lag_records 0.0"));
        }
    }

    /** Over the threads' own consumers, which read observations and the repartition topic. */
    private static double sum(String family) {
        return scrape.stream()
                .filter(line -> line.startsWith(family + "{") && line.matches(".*StreamThread-\\d+-consumer\".*"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    @Test
    void theSeriesOfAFamilyHaveTheSameLabels() {
        var labelsByFamily = scrape.stream()
                .filter(line -> !line.startsWith("#"))
                .collect(Collectors.groupingBy(
                        line -> line.split("[{ ]", 2)[0],
                        Collectors.mapping(
                                line -> LABEL.matcher(line)
                                        .results()
                                        .map(label -> label.group(1))
                                        .toList(),
                                Collectors.toSet())));

        assertThat(labelsByFamily)
                .containsKeys(FETCHES + "records_lag", FETCHES + "records_lag_max")
                .allSatisfy((family, labels) -> assertThat(labels).as(family).hasSize(1));
    }

    @Test
    void aSumCountsEachRecordOnce() {
        // Each observation is read as it was sent, and again by trajectory.
        int read = 2 * HYDROS * WINDOWS;

        assertThat(sum(FETCHES + "records_consumed_total")).isEqualTo(read);
        assertThat(sum(FETCHES + "records_consumed_by_topic_total")).isEqualTo(read);
    }

    @Test
    void aTopicAppearsOnlyUnderItsRealName() {
        assertThat(scrape.stream().filter(line -> line.contains("topic=\"")))
                .isNotEmpty()
                .allMatch(line -> line.contains("topic=\"" + prefix + "."));
    }

    @Test
    void whatRemainsToRestoreIsAGauge() {
        assertThat(scrape.stream().filter(line -> line.matches("# TYPE \\w*_task_restore_\\w*(total|records) .*")))
                .containsExactlyInAnyOrder(
                        "# TYPE afluente_kafka_stream_task_restore_total counter",
                        "# TYPE afluente_kafka_stream_task_restore_remaining_records gauge");
    }
}
