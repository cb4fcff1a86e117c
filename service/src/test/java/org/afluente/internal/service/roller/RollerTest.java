package org.afluente.internal.service.roller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.avro.EditionKey;
import org.afluente.avro.ForecastEntry;
import org.afluente.avro.ForecastKey;
import org.afluente.avro.ForecastStage;
import org.afluente.avro.ForecastValue;
import org.afluente.avro.MeasurementKey;
import org.afluente.avro.MeasurementValue;
import org.afluente.avro.OutlookKey;
import org.afluente.avro.OutlookValue;
import org.afluente.avro.RollerKey;
import org.afluente.avro.RunKey;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.edition.FileEdition;
import org.afluente.internal.edition.HorizonRule;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.fit.Prepared;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.producer.RunEraser;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.study.LatestValues;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.service.ClusterSession;
import org.afluente.internal.service.Service;
import org.afluente.internal.study.Study;
import org.afluente.internal.testkit.TestCluster;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The roller on a real broker, fed by a producer that knows only the schemas. */
class RollerTest implements RollerLog.Listener {
    private static final Path BASIN = Path.of(System.getProperty("afluente.root"), "examples", "basin");
    private static final LocalDate JANUARY = LocalDate.of(2026, 1, 1);
    private static final double[] USUAL = {250, 600, 150, 520};
    private static final Prepared OWN = Fit.prepare(
            CaseReader.read(BASIN, Map.of("simulation.enabled", "false", "training.forward_passes", "1")),
            RunOptions.NONE,
            RunOptions.Names.PLAIN,
            1);

    private final ClusterSettings settings = ClusterSettings.of(
                    TestCluster.shared().bootstrapServers(),
                    TestCluster.shared().registryUrl(),
                    Map.of(),
                    TestCluster.shared().newPrefix())
            .withNewTopics(1, 60_000);
    private final ClusterClients clients = new ClusterClients(settings);
    private final KafkaProducer<byte[], byte[]> producer =
            ClusterClients.newProducer(settings.clientProperties(Map.of()));
    private final BlockingQueue<ListedEdition> editions = new LinkedBlockingQueue<>();
    private final List<String> warnings = new CopyOnWriteArrayList<>();

    @AfterEach
    void close() {
        producer.close();
        clients.close();
    }

    @Override
    public void edition(ListedEdition edition, boolean isNew, List<Integer> awaited) {
        editions.add(edition);
    }

    @Override
    public void ended(String study, LocalDate through) {
        throw new AssertionError("a moving horizon has no end");
    }

    @Override
    public void warning(String line) {
        warnings.add(line);
    }

    private static RollingCase basin() {
        return new RollingCase(OWN, HorizonRule.MOVING, 1);
    }

    /** The same case under another name, and so with the same runs. */
    private static RollingCase twin() {
        CaseData data = OWN.horizon().data();
        CaseData renamed = new CaseData(
                new CaseData.Reading("twin", Map.of(), List.of()),
                data.settings(),
                data.calendar(),
                data.classes(),
                data.inflows(),
                null,
                null);
        return new RollingCase(Fit.prepare(renamed, RunOptions.NONE, RunOptions.Names.PLAIN, 1), HorizonRule.MOVING, 1);
    }

    private ListedEdition roll(RollingCase rolling, RollOptions options) {
        new Roller(clients, rolling, options, () -> {}, this).run(false);
        return editions.remove();
    }

    private ListedEdition roll() {
        return roll(basin(), new RollOptions(null, null, false, 1));
    }

    private ListedEdition next() throws InterruptedException {
        return Objects.requireNonNull(editions.poll(1, TimeUnit.MINUTES), () -> "no edition came: " + warnings);
    }

    private void sendBytes(byte[] key, byte[] value) {
        Parallel.await(producer.send(new ProducerRecord<>(clients.name(Topic.MEASUREMENTS), key, value)));
    }

    private void send(String study, int hydro, String start, String end, Double value) {
        Parallel.await(producer.send(clients.record(
                Topic.MEASUREMENTS,
                new MeasurementKey(study, hydro, start, end),
                value == null ? null : new MeasurementValue(value, false))));
    }

    private void send(int month, int hydro, Double value) {
        send(
                "basin",
                hydro,
                JANUARY.plusMonths(month).toString(),
                JANUARY.plusMonths(month + 1L).toString(),
                value);
    }

    private void sendMonth(int month, int hydros) {
        IntStream.range(0, hydros).forEach(hydro -> send(month, hydro + 1, USUAL[hydro]));
    }

    private List<String> rejections() {
        List<String> found = new ArrayList<>();
        clients.forEach(
                Topic.REJECTED,
                (key, record) -> found.add(key.getOffset() + " "
                        + clients.values(Topic.REJECTED)
                                .decodeView(record.value(), record.headers())
                                .getCode()));
        return found;
    }

    private Set<String> runs() {
        return LatestValues.read(clients, Topic.RUNS, key -> true).keySet().stream()
                .map(RunKey::getRun)
                .collect(Collectors.toSet());
    }

    private static String metrics(Service service) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(service.metricsUrl() + "/metrics"))
                .build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
    }

    private OutlookValue outlook(Integer hydro) {
        return LatestValues.read(clients, Topic.OUTLOOKS, key -> true).get(new OutlookKey("basin", hydro));
    }

    @Test
    void badRecordsAreRejectedOnceWhoeverRollsAndCloseNothing() {
        ListedEdition first = roll();
        sendMonth(0, 3);
        send(0, 4, -520.0);
        send(0, 4, Double.NaN);
        send(0, 9, 100.0);
        send("basin", 4, "2026-02-01", "2026-01-01", 520.0);
        send("basin", 4, "1/1/2026", "2026-02-01", 520.0);
        send(14, 4, 520.0);
        send(0, 1, 250_000.0);
        sendBytes(null, new byte[] {1});
        sendBytes("junk".getBytes(StandardCharsets.UTF_8), null);
        sendBytes(
                clients.record(Topic.MEASUREMENTS, new MeasurementKey("basin", 4, "2026-01-01", "2026-02-01"), null)
                        .key(),
                new byte[] {7});
        send("bassin", 4, "2026-01-01", "2026-02-01", 520.0);

        assertThat(roll()).isEqualTo(first);
        roll(twin(), new RollOptions(null, null, false, 1));
        assertThat(outlook(null).getAwaited()).containsExactly(4);
        // These bring the record that was too far ahead within reach, but it has its verdict.
        send(0, 4, 520.0);
        sendMonth(1, 4);
        IntStream.rangeClosed(2, 13).forEach(month -> sendMonth(month, 4));
        sendMonth(14, 3);
        assertThat(roll().key().getStartDate()).isEqualTo("2027-03-01");

        assertThat(rejections())
                .containsExactlyInAnyOrder(
                        "3 implausible",
                        "4 not_finite",
                        "5 unknown_entity",
                        "6 bad_dates",
                        "7 bad_dates",
                        "8 too_far_ahead",
                        "9 implausible",
                        "10 null_key",
                        "11 undecodable",
                        "12 undecodable");
        assertThat(outlook(1).getClosed().get(0).getValueM3s()).isEqualTo(250);
        assertThat(warnings)
                .anyMatch(line -> line.contains("'bassin', which has no roller"))
                .anyMatch(line -> line.contains("In the study basin, there is no hydro 9"));
    }

    @Test
    void followerClosesAfterTheGraceRevisesOnceForABurstAndShowsItsMetrics(@TempDir Path folder) throws Exception {
        try (Service service = new Service(new Service.Address(Loopback.HOST, 0, "port"))) {
            service.start(new ClusterSession(settings, folder, null, false), null);
            service.roll(basin(), new RollOptions(Duration.ofSeconds(1), null, false, 1), this, true);
            ListedEdition first = next();
            double median = outlook(2).getStages().get(1).getP50();

            send(0, 1, 30.0);
            send(0, 2, 600.0);
            ListedEdition estimated = next();
            String metrics = metrics(service);
            OutlookValue outlook = outlook(2);

            for (int correction = 0; correction < 5; correction++) {
                send(0, 3, 150.0 + correction);
                Thread.sleep(150);
            }
            send(0, 2, null);
            ListedEdition revised = next();

            assertThat(estimated.value().getEstimated()).containsExactly(3, 4);
            assertThat(estimated.value().getParent()).isEqualTo(first.run());
            assertThat(outlook.getStages().get(0).getPreviousP50()).isEqualTo(median);
            assertThat(metrics)
                    .contains(
                            "afluente_hydros_estimated{study=\"basin\"} 2.0",
                            "afluente_hydros_overdue{study=\"basin\"} 0.0")
                    .contains(
                            "afluente_noise_largest{study=\"basin\"} "
                                    + -outlook(1).getClosed().get(0).getNoise(),
                            "afluente_drifting{study=\"basin\"} 1.0");
            assertThat(warnings)
                    .filteredOn(line -> line.contains("30.00 m3/s from 2026-01-01 has a noise of"))
                    .hasSize(1);
            assertThat(revised.key()).isEqualTo(new EditionKey("basin", "2026-02-01", 1));
            assertThat(revised.value().getEstimated()).containsExactly(2, 4);
            assertThat(outlook(3).getClosed().get(0).getValueM3s()).isEqualTo(154);

            // A job takes the study and ends. The follower finds that out at the next record, and stands by.
            roll();
            send(1, 1, 250.0);
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> metrics(service).contains("afluente_roller_leading{study=\"basin\"} 0.0"));
            roll();
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> metrics(service).contains("afluente_hydros_overdue{study=\"basin\"} 3.0"));
            assertThat(metrics(service))
                    .contains("afluente_roller_leading{study=\"basin\"} 0.0", "afluente_edition_age_seconds");
        }
    }

    @Test
    void withdrawalFromAClosedStageIsEstimatedAfterARestartAndIsARevisionEvenBeyondTheLags() {
        roll();
        IntStream.range(0, 5).forEach(month -> sendMonth(month, 4));
        ListedEdition whole = roll();

        send(0, 2, null);
        ListedEdition withdrawn = roll();

        assertThat(withdrawn.key()).isEqualTo(new EditionKey("basin", "2026-06-01", 1));
        assertThat(withdrawn.run()).isEqualTo(whole.run());
        assertThat(withdrawn.value().getEstimated()).containsExactly(2);
    }

    private void forecast(String... startsAndEnds) {
        List<ForecastEntry> entries = IntStream.range(0, startsAndEnds.length / 2)
                .mapToObj(pair -> new ForecastEntry(
                        2, startsAndEnds[2 * pair], startsAndEnds[2 * pair + 1], List.of(500.0, 560.0)))
                .toList();
        clients.topicAdmin().ensure(List.of(Topic.FORECASTS));
        Parallel.await(producer.send(clients.record(
                Topic.FORECASTS,
                new ForecastKey("basin"),
                entries.isEmpty() ? null : new ForecastValue(List.of("dry", "wet"), entries))));
    }

    @Test
    void forecastIsFollowedUntilItIsReplacedOrWithdrawnAndABadOneReplacesNothing(@TempDir Path folder)
            throws Exception {
        ListedEdition first;
        ListedEdition forecast;
        try (Service service = new Service(null)) {
            service.start(new ClusterSession(settings, folder, null, false), null);
            service.roll(basin(), new RollOptions(null, null, false, 1), this, true);
            first = next();
            forecast("2026-01-01", "2026-03-01");
            forecast = next();
        }
        List<ForecastStage> drawn = outlook(2).getForecast();
        forecast("2026-01-01", "2026-01-20");
        forecast("1/1/2026", "2026-02-01");
        ListedEdition unchanged = roll();
        sendMonth(0, 4);
        ListedEdition closed = roll();
        forecast();
        ListedEdition withdrawn = roll();

        assertThat(forecast.key()).isEqualTo(new EditionKey("basin", "2026-01-01", 1));
        assertThat(forecast.value().getParent()).isEqualTo(first.run());
        assertThat(drawn).endsWith(new ForecastStage("2026-02-01", "2026-03-01", 530.0, 500.0, 560.0));
        assertThat(unchanged).isEqualTo(forecast);
        assertThat(closed.value().getForecast()).isEqualTo(forecast.value().getForecast());
        assertThat(closed.value().getForecast().getThrough()).isEqualTo("2026-02-28");
        assertThat(withdrawn.value().getForecast()).isNull();
        assertThat(Stream.of(forecast, closed, withdrawn)
                        .map(each -> each.value().getChanges()))
                .containsExactly(List.of("forecast"), List.of("closed"), List.of("forecast"));
        assertThat(outlook(2).getForecast()).isEmpty();
        assertThat(rejections()).containsExactly("1 partial_stage", "2 bad_dates");
    }

    @Test
    void forecastIsFoundBehindBadOnesAndItsLossIsNotPassedOver() {
        forecast("2026-01-01", "2026-02-01");
        IntStream.range(0, 20).forEach(again -> forecast("2026-01-01", "2026-01-02"));
        assertThat(roll().value().getForecast()).isNotNull();
        clients.topicAdmin()
                .await(clients.topicAdmin()
                        .admin()
                        .deleteTopics(List.of(clients.name(Topic.FORECASTS)))
                        .all());
        await().until(() ->
                clients.topicAdmin().describe(List.of(Topic.FORECASTS)).isEmpty());

        assertThat(roll().value().getForecast()).isNull();
        assertThat(warnings).anyMatch(line -> line.contains("the forecast that was in force is gone"));
    }

    @Test
    void forecastsOnSeveralPartitionsHaveNoOrderAndAreRefused() {
        String topic = clients.name(Topic.FORECASTS);
        clients.topicAdmin().create(new NewTopic(topic, 2, (short) 1));
        byte[] key =
                clients.record(Topic.FORECASTS, new ForecastKey("basin"), null).key();
        Parallel.await(producer.send(new ProducerRecord<>(topic, 1, key, null)));

        assertThatThrownBy(this::roll).hasMessageContaining("which of two forecasts is the later");
    }

    @Test
    void keepSparesAnotherStudysRunAndNamesItAsThePin() {
        RollOptions keepOne = new RollOptions(null, 1, false, 1);
        String shared = roll(basin(), keepOne).run();
        roll(twin(), keepOne);
        sendMonth(0, 4);
        String deleted = roll(basin(), keepOne).run();
        sendMonth(1, 4);
        String newest = roll(basin(), keepOne).run();

        assertThat(runs()).containsExactlyInAnyOrder(shared, newest);
        assertThat(warnings)
                .anyMatch(line -> line.contains(deleted + " is deleted, but its space is pinned behind run " + shared));
    }

    @Test
    void runThatAKilledRollerNotedIsDeletedAndANewestRunThatIsGoneComesBack() {
        ListedEdition first = roll();
        Study abandoned = FileEdition.of(basin(), List.of(), Forecast.NONE, LocalDate.of(2026, 1, 31), false, 1)
                .edition()
                .study();
        Ledger ledger = new Ledger(
                LatestValues.read(clients, Topic.ROLLERS, key -> true).get(new RollerKey("basin")));
        ledger.publishing = abandoned.description().id();
        ledger.owned.add(ledger.publishing);
        try (StudyWriter killed = new StudyWriter(clients, "basin")) {
            killed.commit(ledger, List.of());
        }
        Publisher.publish(clients, abandoned, PublishOptions.whole(1).withShard(1, 2));
        new RunEraser(clients, first.run()).erase();

        assertThat(roll()).isEqualTo(first);
        assertThat(runs()).containsExactly(first.run());
    }

    @Test
    void measurementsOutlastTheRetentionAndTheirLossIsNotPassedOver() {
        roll();
        sendMonth(0, 4);
        roll();
        assertThat(clients.topicAdmin().dropsRecords(Topic.MEASUREMENTS)).isFalse();
        assertThat(clients.topicAdmin().dropsRecords(Topic.FORWARD)).isTrue();

        clients.topicAdmin().deleteRecords(Map.of(new TopicPartition(clients.name(Topic.MEASUREMENTS), 0), 1L));
        sendMonth(1, 2);

        assertThatThrownBy(this::roll)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("are gone", "--replace");
        assertThat(roll(basin(), new RollOptions(null, null, true, 1)).value().getEstimated())
                .containsExactly(1);
    }
}
