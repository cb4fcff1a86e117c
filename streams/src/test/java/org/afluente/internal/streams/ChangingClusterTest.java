package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.InvertedValue;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservationValue;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.streams.topology.InversionTopology;
import org.afluente.internal.testkit.RegistryProxy;
import org.afluente.internal.testkit.TestCluster;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.TransactionState;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What operators and other programs do to a real cluster while the topology runs. */
class ChangingClusterTest {
    /** Far below the five minutes after which Kafka's clients look at a topic again by default. */
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private final TestCluster cluster = TestCluster.shared();
    private final String prefix = cluster.newPrefix();
    private final RegistryProxy proxy = new RegistryProxy(cluster.registryUrl());
    private final ClusterSettings direct = connect(cluster.registryUrl());
    private final Stranger stranger = new Stranger(direct);
    private final TopicAdmin topics = TopicAdmin.open(direct);
    private final List<String> warnings = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        stranger.close();
        topics.close();
        proxy.close();
    }

    private ClusterSettings connect(String registryUrl) {
        return ClusterSettings.of(cluster.bootstrapServers(), registryUrl, Map.of(), prefix)
                .withNewTopics(1, ClusterSettings.FOR_EVER);
    }

    private InversionService start(String state) throws InterruptedException {
        InversionService service = InversionService.start(
                connect(proxy.url()),
                folder.resolve(state),
                new InversionService.Options(1, StateRetention.DEFAULT, warnings::add));
        service.awaitRunning();
        return service;
    }

    private List<List<Double>> noise(int count) {
        return stranger.await(Topic.INVERTED, count).stream()
                .map(vector -> vector.value().getNoise())
                .toList();
    }

    @Test
    void theFirstTopologyOnAMirrorDoesNotInvertItsObservationsAgain() throws Exception {
        stranger.publish(Basin.simple());
        stranger.observe(Bench.key(9), 0, 24);
        stranger.observe(Bench.key(7), 0, 64);
        stranger.send(
                Topic.INVERTED,
                new InvertedKey(Basin.RUN, "inflow", "gauge", 0, 0),
                new InvertedValue(List.of(64.0, 24.0), List.of(2.0, 1.0)));
        stranger.observe(new ObservationKey(Basin.RUN, "inflow", "gauge", 1, 9), 0, 24);
        stranger.observe(new ObservationKey(Basin.RUN, "inflow", "gauge", 1, 7), 0, 64);
        stranger.flush();

        try (InversionService service = start("state")) {
            assertThat(stranger.await(Topic.INVERTED, 2))
                    .extracting(vector -> vector.key().getScenarioId())
                    .containsExactly(0, 1);
            assertThat(service.activity().vectorsInverted()).isEqualTo(1);
        }
        assertThat(warnings).anyMatch(warning -> warning.contains("as a mirror has"));
    }

    @Test
    void addedPartitionsAreReadAndWrittenAndTheStateKeepsItsOwn() throws Exception {
        List<Stranger.Received<InvertedKey, InvertedValue>> vectors = new ArrayList<>();
        try (InversionService service = start("state")) {
            stranger.publish(Basin.simple());
            stranger.observe(Bench.key(9), 0, 24, 12, 20);
            stranger.observe(Bench.key(7), 0, 64);
            assertThat(noise(1)).containsExactly(List.of(2.0, 1.0));

            for (Topic<?, ?> topic : List.of(Topic.INVERTED, Topic.OBSERVATIONS)) {
                topics.await(topics.admin()
                        .createPartitions(Map.of(direct.name(topic), NewPartitions.increaseTo(7)))
                        .all());
            }
            await().atMost(PATIENCE).until(() -> assignedPartitions() == 7 + 1);
            // The producer looks at its topics as often as the consumer does, but at other moments.
            Thread.sleep(2_000);
            try (Stranger late = new Stranger(direct)) {
                late.sendBytes(Topic.OBSERVATIONS, 6, late.keyBytes(Bench.key(7)), late.valueBytes(0, 64, 40, 40));
                vectors.addAll(late.await(Topic.INVERTED, 3));
                assertThat(late.await(Topic.VALIDATION, 1)).hasSize(1);
            }
            assertThat(service.activity().vectorsInverted()).isEqualTo(3);
        }
        try (InversionService restarted = start("state")) {
            assertThat(restarted.stall()).isEmpty();
        }

        assertThat(vectors)
                .extracting(vector -> List.of(
                        vector.partition(),
                        vector.key().getStagePosition(),
                        vector.value().getNoise()))
                .containsExactlyInAnyOrder(
                        List.of(0, 0, List.of(2.0, 1.0)),
                        List.of(1, 1, List.of(-1.0, -2.0)),
                        List.of(2, 2, List.of(5.0, 0.0)));
        try (ClusterClients clients = new ClusterClients(direct)) {
            assertThat(clients.whole(InversionTopology.repartitionTopic(direct)))
                    .hasSize(1);
        }
        assertThat(warnings).isEmpty();
    }

    private int assignedPartitions() {
        String group = direct.applicationId();
        return topics
                .await(topics.admin().describeConsumerGroups(List.of(group)).all())
                .get(group)
                .members()
                .stream()
                .mapToInt(member -> member.assignment().topicPartitions().size())
                .sum();
    }

    @Test
    void aRecordIsRejectedOnlyWhileTheRegistryWorksAndNoTransactionWaitsForIt() throws Exception {
        String theirs = ObservationValue.getClassSchema().toString().replace("ObservationValue", "Reading");
        byte[] inTheirSchema = stranger.valueBytes(0, 64);
        ByteBuffer.wrap(inTheirSchema).putInt(1, RegistryProxy.register(cluster.registryUrl(), prefix, theirs));
        byte[] guid = new byte[20];
        guid[0] = 1;
        try (InversionService service = start("state")) {
            stranger.publish(Basin.simple());
            proxy.fail(403, path -> path.startsWith("/schemas/guids") || path.endsWith("/99999"));
            stranger.sendBytes(Topic.OBSERVATIONS, 0, guid, guid);
            stranger.sendBytes(
                    Topic.OBSERVATIONS,
                    0,
                    ByteBuffer.allocate(9).putInt(1, 99_999).array(),
                    guid);
            assertThat(stranger.await(Topic.REJECTED, 2))
                    .extracting(rejected -> rejected.value().getCode())
                    .containsExactly("undecodable", "undecodable");

            proxy.fail(404, path -> true);
            stranger.observe(Bench.key(9), 0, 24);
            stranger.sendBytes(Topic.OBSERVATIONS, 0, stranger.keyBytes(Bench.key(7)), inTheirSchema);
            await().atMost(PATIENCE).until(() -> warnings.stream().anyMatch(line -> line.contains("keeps trying")));
            assertThat(service.stall()).get().asString().contains("schema registry", "HTTP 404");
            assertThat(service.lag().orElseThrow()).isPositive();
            assertThat(topics.await(topics.admin().listTransactions().all()))
                    .filteredOn(transaction -> transaction.transactionalId().startsWith(prefix + "."))
                    .isNotEmpty()
                    .noneMatch(transaction -> transaction.state() == TransactionState.ONGOING);
            proxy.mend();

            assertThat(noise(1)).containsExactly(List.of(2.0, 1.0));
            stranger.observe(Bench.key(8), 0, 1);
            assertThat(stranger.await(Topic.REJECTED, 1))
                    .extracting(rejected -> rejected.value().getCode())
                    .containsExactly("unknown_entity");
            await().atMost(PATIENCE)
                    .until(() -> service.stall().isEmpty() && service.lag().orElse(1) == 0);
        }
    }

    @Test
    void observationsHeldForALostModelOutliveTheInstanceAndWaitingGivesTheCause() throws Exception {
        try (InversionService service = start("state")) {
            stranger.publish(Basin.simple());
            stranger.observe(Bench.key(9), 0, 24, 12, 20);
            stranger.observe(Bench.key(7), 0, 64);
            assertThat(noise(1)).hasSize(1);
            await().atMost(PATIENCE).until(() -> service.activity().trajectoriesWaiting() == 1);
        }
        RunValue later = Basin.simple().manifest();
        later.setFormat(99);
        stranger.send(Topic.RUNS, new RunKey(Basin.RUN), later);
        stranger.flush();
        try (InversionService service = start("second")) {
            stranger.observe(Bench.key(7), 1, 40, 40);
            stranger.flush();
            await().atMost(PATIENCE)
                    .until(() -> !warnings.isEmpty() && service.lag().orElse(1) == 0);
            assertThat(WaitingView.read(direct)).singleElement().satisfies(waiting -> {
                assertThat(waiting.awaitsModel()).isTrue();
                assertThat(waiting.modelProblem()).contains("format 99");
            });
        }
        try (InversionService service = start("third")) {
            stranger.publish(Basin.simple());

            assertThat(noise(2)).containsExactly(List.of(-1.0, -2.0), List.of(5.0, 0.0));
            await().atMost(PATIENCE).until(() -> service.activity().trajectoriesWaiting() == 0);
        }
    }
}
