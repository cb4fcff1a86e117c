package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntConsumer;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.InvertedValue;
import org.afluente.avro.ObservationKey;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.afluente.internal.testkit.TestCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InversionServiceTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private final TestCluster cluster = TestCluster.shared();

    @TempDir
    Path folder;

    private ClusterSettings connect(String registryUrl) {
        return ClusterSettings.of(
                        cluster.bootstrapServers(), registryUrl, Map.of("max.retries", "0"), cluster.newPrefix())
                .withNewTopics(4, ClusterSettings.FOR_EVER);
    }

    @Test
    void instancesThatComeAndGoWithOrWithoutTheirStateGiveEachVectorOnceOnItsStagesPartition() throws Exception {
        ClusterSettings connection = connect(cluster.registryUrl());
        Basin basin = Basin.random(1, 5, Collections.nCopies(6, LagTransition.SHIFT));
        Random random = new Random(1);
        double[][][] series = new double[8][5][];
        Arrays.stream(series)
                .forEach(scenario -> Arrays.setAll(
                        scenario, hydro -> random.doubles(6, 1, 99).toArray()));
        List<Stranger.Received<InvertedKey, InvertedValue>> vectors = new ArrayList<>();
        try (Stranger stranger = new Stranger(connection)) {
            IntConsumer twoStages = from -> {
                for (int scenario = 0; scenario < 8; scenario++) {
                    for (int hydro = 0; hydro < 5; hydro++) {
                        // From the start each time, so that most of it is a resend.
                        stranger.observe(
                                new ObservationKey(basin.run(), "inflow", "gauge", scenario, hydro),
                                0,
                                Arrays.copyOf(series[scenario][hydro], from + 2));
                    }
                }
                if (from == 0) {
                    stranger.publish(basin);
                }
                vectors.addAll(stranger.await(Topic.INVERTED, 16));
            };
            try (InversionService first = InversionService.start(connection, folder, 1)) {
                first.awaitRunning();
                twoStages.accept(0);
                try (InversionService second = InversionService.start(connection, folder, 1)) {
                    second.awaitRunning();
                    twoStages.accept(2);
                }
            }
            try (InversionService elsewhere = InversionService.start(connection, folder.resolve("empty"), 2)) {
                elsewhere.awaitRunning();
                twoStages.accept(4);
                assertThat(stranger.await(Topic.VALIDATION, 8)).hasSize(8);
            }
        }

        assertThat(vectors).extracting(Stranger.Received::key).hasSize(48).doesNotHaveDuplicates();
        assertThat(vectors).allSatisfy(vector -> {
            int stage = vector.key().getStagePosition();
            assertThat(vector.partition()).isEqualTo(stage % 4);
            assertThat(Doubles.array(vector.value().getNoise()))
                    .isEqualTo(basin.noise(series[vector.key().getScenarioId()])[stage]);
        });
    }

    @Test
    void anyProcessSeesWhatWaitsAndTheTopologyOutlivesTheDeletionOfItsTopics() throws Exception {
        ClusterSettings connection = connect(cluster.registryUrl());
        assertThat(WaitingView.read(connection)).isEmpty();
        try (InversionService service = InversionService.start(connection, folder, 1);
                TopicAdmin topics = TopicAdmin.open(connection)) {
            service.awaitRunning();
            try (Stranger stranger = new Stranger(connection)) {
                stranger.publish(Basin.simple());
                stranger.observe(Bench.key(7), 0, 64, 40);
                stranger.observe(Bench.key(9), 0, 24);
                stranger.observe(new ObservationKey("ffffffffffffffff", "load", "early", 5, 1), 0, 1);
                await().atMost(PATIENCE)
                        .untilAsserted(() -> assertThat(WaitingView.read(connection))
                                .extracting(waiting -> List.of(
                                        waiting.trajectory().source(),
                                        waiting.awaitsModel(),
                                        waiting.stagePosition(),
                                        waiting.missingEntityIds()))
                                .containsExactly(
                                        List.of("gauge", false, 1, List.of(9)), List.of("early", true, 0, List.of())));
            }
            List<String> all = topics.existing();

            topics.await(topics.admin().deleteTopics(all).all());

            await().atMost(PATIENCE).until(() -> !topics.existing().containsAll(all));
            await().atMost(PATIENCE).until(() -> topics.existing().containsAll(all));
            try (Stranger stranger = new Stranger(connection)) {
                stranger.publish(Basin.simple());
                stranger.observe(Bench.key(7), 0, 66);
                stranger.observe(Bench.key(9), 0, 28);
                assertThat(stranger.await(Topic.INVERTED, 1).get(0).value().getNoise())
                        .containsExactly(3.0, 2.0);
            }
        }
    }

    @Test
    void recordsInItsOwnSchemasGoThroughWhileTheRegistryIsAway() throws Exception {
        SchemaRegistry registry = SchemaRegistry.start(folder.resolve("schemas.json"), 0);
        ClusterSettings connection = connect(registry.url());
        try (Stranger stranger = new Stranger(connection);
                InversionService service = InversionService.start(connection, folder, 1)) {
            service.awaitRunning();
            stranger.prepare();
            registry.close();

            stranger.publish(Basin.simple());
            stranger.observe(Bench.key(7), 0, 64);
            stranger.observe(Bench.key(9), 0, 24);

            assertThat(stranger.await(Topic.INVERTED, 1).get(0).value().getNoise())
                    .containsExactly(2.0, 1.0);
            stranger.observe(Bench.key(8), 0, 1);
            assertThat(stranger.await(Topic.REJECTED, 1))
                    .extracting(rejected -> rejected.value().getCode())
                    .containsExactly("unknown_entity");
            assertThat(service.stall()).isEmpty();
        } finally {
            registry.close();
        }
    }
}
