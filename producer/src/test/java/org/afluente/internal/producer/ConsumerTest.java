package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.InvertedValue;
import org.afluente.consumer.Afluente;
import org.afluente.consumer.AfluenteException;
import org.afluente.consumer.Equation;
import org.afluente.consumer.Forward;
import org.afluente.consumer.Phase;
import org.afluente.consumer.Run;
import org.afluente.consumer.RunStatus;
import org.afluente.consumer.Trajectory;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The public API, which is tested here because it needs a publisher. The expected numbers never passed through Kafka. */
class ConsumerTest {
    private static final Study STUDY = Studies.given();
    private static final String ID = STUDY.description().id();
    private static final List<String> EXPECTED = new ArrayList<>();

    private static Prefix shared;
    private static Afluente client;

    @BeforeAll
    static void publishTwoRunsAtOnce() {
        new OfflineRun(STUDY, 1)
                .forward(vector -> EXPECTED.add(line(
                        vector.phase.name(),
                        vector.iteration,
                        vector.scenario,
                        vector.stage,
                        vector.noise,
                        vector.values.inflowsM3s())));
        shared = new Prefix();
        List<Study> studies = List.of(STUDY, Studies.given(2, RunOptions.NONE));
        Parallel.map(
                4, 4, task -> shared.publish(studies.get(task % 2), Prefix.SMALL_PARTS.withShard(task / 2 + 1, 2)));
        shared.publish(Studies.tree(), Prefix.SMALL_PARTS);
        client = shared.client();
    }

    @AfterAll
    static void close() {
        client.close();
        shared.close();
    }

    @Test
    void iterationIsInKeyOrderThoughShardsAndRunsInterleave() {
        try (Run run = client.open(ID)) {
            assertThat(lines(run.forward())).isEqualTo(EXPECTED);
            assertThat(run.status()).isEqualTo(RunStatus.COMPLETE);
        }
    }

    @Test
    void anyVectorCanBeAskedForInAnyOrder() {
        List<String> shuffled = new ArrayList<>(EXPECTED);
        Collections.shuffle(shuffled, new Random(1));
        try (Run run = client.open(ID.substring(0, 8))) {
            for (String expected : shuffled) {
                String[] key = expected.split(" ");
                Forward found = run.forward(
                        Phase.valueOf(key[0]),
                        Integer.parseInt(key[1]),
                        Integer.parseInt(key[2]),
                        Integer.parseInt(key[3]));
                assertThat(line(found)).isEqualTo(expected);
                found.noise()[0] = Double.NaN;
            }
            assertThat(line(run.forward(Phase.TRAINING, 1, 0, 0))).isEqualTo(EXPECTED.get(0));
        }
    }

    @Test
    void modelOpeningsAndSamplesFitTogether() {
        try (Run run = client.open(ID)) {
            Equation plant = run.model().get(2);
            Forward pass = run.forward(Phase.TRAINING, 2, 3, 13);
            List<int[]> samples = new ArrayList<>();
            new OfflineRun(STUDY, 1).backward(sample -> samples.add(sample.openings()));

            assertThat(plant.name()).isEqualTo("Plant 2");
            assertThat(plant.slot()).hasValue(2);
            assertThat(new double[] {plant.base(13), plant.sigma(13)}).containsExactly(102, 23);
            assertThat(plant.realise(new double[] {1, -1})).containsExactly(112, 91);
            assertThat(pass.inflowsM3s()[2]).isEqualTo(102 + 23 * pass.noise()[2]);
            assertThat(run.openings(13)).hasSize(4).allMatch(opening -> opening.probability() == 0.25);
            assertThat(run.openings(13).get(pass.opening().orElseThrow()).noise())
                    .isEqualTo(pass.noise());
            assertThat(run.backwardSample(6, 13)).isEqualTo(samples.get(samples.size() - 1));
        }
    }

    @Test
    void newestRunHasItsTree() {
        try (Run run = client.openNewest()) {
            assertThat(client.runs())
                    .hasSize(3)
                    .first()
                    .isEqualTo(Studies.tree().description().id());
            assertThat(run.nodes(0)).hasSize(4).allMatch(node -> node.parent().isEmpty());
            assertThat(run.nodes(2))
                    .hasSize(64)
                    .allMatch(node ->
                            node.parent().orElseThrow() == 4 + (node.id() - 20) / 4 && node.probability() == 1.0 / 64);
        }
    }

    @Test
    void mistakesAreNamed() {
        try (Run run = client.open(ID)) {
            run.requirePastInflows(Studies.PAST);

            assertFails(
                    () -> run.requirePastInflows(Map.of(0, new double[] {180, 201})),
                    AfluenteException.Reason.PAST_INFLOWS_CHANGED);
            assertFails(() -> client.open("0000000000000000"), AfluenteException.Reason.NO_SUCH_RUN);
            assertFails(
                    () -> Afluente.connect(Map.of("bootstrap.servers", shared.settings.bootstrapServers())),
                    AfluenteException.Reason.CONFIGURATION);
            assertThatThrownBy(() -> run.forward(Phase.TRAINING, 0, 0, 0))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("6 iterations from 1");
            assertThatThrownBy(() -> run.openings(14)).hasMessageContaining("0 to 13");
            assertThatThrownBy(() -> run.nodes(0)).hasMessageContaining("--complete-tree");
        }
    }

    @Test
    void unfinishedRunIsReadableSaysSoAndCanBeFollowed() {
        try (Prefix prefix = new Prefix();
                Afluente reader = prefix.client()) {
            CompletableFuture<List<String>> follower = CompletableFuture.supplyAsync(() -> {
                try (Run run = reader.open(ID, Duration.ofMinutes(2))) {
                    return lines(run.forward());
                }
            });
            prefix.publish(STUDY, Prefix.SMALL_PARTS.withShard(1, 2));
            try (Run run = reader.open(ID)) {
                assertThat(run.status()).isEqualTo(RunStatus.INCOMPLETE);
                assertThat(run.openings(0)).hasSize(4);
                assertFails(() -> lines(run.forward()), AfluenteException.Reason.INCOMPLETE);
                assertFails(run::requireComplete, AfluenteException.Reason.INCOMPLETE);
                assertThat(follower).isNotDone();

                prefix.publish(STUDY, Prefix.SMALL_PARTS.withShard(2, 2));

                assertThat(lines(run.forward())).isEqualTo(EXPECTED);
                assertThat(run.status()).isEqualTo(RunStatus.COMPLETE);
            }
            assertThat(follower.join()).isEqualTo(EXPECTED);
        }
    }

    @Test
    void liveTrajectoryComesInStageOrderAsFarAsItGoesAndNeverWithAHole() {
        try (Run run = client.open(ID);
                KafkaProducer<byte[], byte[]> topology = shared.producer(Map.of())) {
            assertThat(run.inverted("gauges", 1).values()).isEmpty();

            // Partition 0 has stages 0 and 3, and a copy of the first, as a mirror may leave one.
            IntStream.of(0, 3, 0, 2).forEach(stage -> Parallel.await(topology.send(live(ID, "gauges", 1, stage))));
            Parallel.await(topology.send(live(ID, "gauges", 2, 1)));
            Parallel.await(topology.send(live(ID, "radar", 1, 1)));
            Parallel.await(topology.send(live("f".repeat(16), "gauges", 1, 1)));
            assertFails(() -> run.inverted("gauges", 1), AfluenteException.Reason.EXPIRED);
            assertFails(() -> run.inverted("gauges", 2), AfluenteException.Reason.EXPIRED);

            Parallel.await(topology.send(live(ID, "gauges", 1, 1)));
            Trajectory found = run.inverted("gauges", 1, "inflow");
            assertThat(found.values()).isDeepEqualTo(new double[][] {{100, 7}, {101, 7}, {102, 7}, {103, 7}});
            assertThat(found.noise()).isDeepEqualTo(new double[][] {{0, -1}, {1, -1}, {2, -1}, {3, -1}});
            assertThatThrownBy(() -> run.inverted("gauges", 1, "load")).hasMessageContaining("[inflow], not load");
            assertThatThrownBy(() -> run.inverted("historical", 2000)).hasMessageContaining("it has none");

            ProducerRecord<byte[], byte[]> unknownSchema = live(ID, "gauges", 1, 4);
            ByteBuffer.wrap(unknownSchema.key()).putInt(1, Integer.MAX_VALUE);
            Parallel.await(topology.send(unknownSchema));
            assertFails(() -> run.inverted("gauges", 1), AfluenteException.Reason.UNAVAILABLE);
        }
    }

    private static ProducerRecord<byte[], byte[]> live(String run, String source, int scenario, int stage) {
        ProducerRecord<byte[], byte[]> record = shared.clients.record(
                Topic.INVERTED,
                new InvertedKey(run, "inflow", source, scenario, stage),
                new InvertedValue(List.of(100.0 + stage, 7.0), List.of((double) stage, -1.0)));
        return new ProducerRecord<>(record.topic(), stage % 3, record.key(), record.value());
    }

    /** Notes the partitions that records come from. */
    public static final class Spy implements org.apache.kafka.clients.consumer.ConsumerInterceptor<Object, Object> {
        static final Set<TopicPartition> READ = ConcurrentHashMap.newKeySet();

        @Override
        public ConsumerRecords<Object, Object> onConsume(ConsumerRecords<Object, Object> records) {
            READ.addAll(records.partitions());
            return records;
        }

        @Override
        public void onCommit(Map<TopicPartition, org.apache.kafka.clients.consumer.OffsetAndMetadata> offsets) {}

        @Override
        public void configure(Map<String, ?> configs) {}

        @Override
        public void close() {}
    }

    @Test
    void workerReadsOnlyThePartitionsOfItsStages() {
        ClusterSettings where = shared.settings;
        try (Afluente spied = Afluente.connect(Map.of(
                        "bootstrap.servers",
                        where.bootstrapServers(),
                        "schema.registry.url",
                        where.registryUrls(),
                        Afluente.PREFIX,
                        where.prefix(),
                        "interceptor.classes",
                        Spy.class));
                Run run = spied.open(ID)) {
            assertThat(lines(run.forward(Set.of(1, 7))))
                    .isEqualTo(EXPECTED.stream()
                            .filter(line -> line.matches("\\w+ \\d+ \\d+ [17] .*"))
                            .toList());
            assertThat(Spy.READ)
                    .filteredOn(partition -> partition.topic().endsWith(".forward"))
                    .extracting(TopicPartition::partition)
                    .containsExactly(1);
        }
    }

    @Test
    void recordsThatExpireUnderAReaderAreMissedAloud() {
        try (Prefix prefix = new Prefix();
                Afluente reader = prefix.client()) {
            prefix.publish(STUDY, PublishOptions.whole(1));
            try (Run run = reader.open(ID)) {
                prefix.expire(Topic.FORWARD, 0, 3);

                assertFails(() -> lines(run.forward()), AfluenteException.Reason.EXPIRED);
                assertThat(run.status()).isEqualTo(RunStatus.EXPIRED);
                assertThat(line(run.forward(Phase.TRAINING, 1, 0, 1))).isEqualTo(EXPECTED.get(1));

                prefix.publish(STUDY, PublishOptions.whole(1));
                assertThat(lines(run.forward())).isEqualTo(EXPECTED);

                Eraser.erase(prefix.clients, prefix.clients.topicAdmin().existing());
                assertFails(() -> run.openings(0), AfluenteException.Reason.EXPIRED);
                assertThat(run.status()).isEqualTo(RunStatus.EXPIRED);
            }
        }
    }

    static AbstractThrowableAssert<?, ?> assertFails(Runnable call, AfluenteException.Reason reason) {
        return assertThatThrownBy(call::run)
                .isInstanceOfSatisfying(
                        AfluenteException.class,
                        error -> assertThat(error.reason()).isEqualTo(reason));
    }

    private static List<String> lines(Iterable<Forward> vectors) {
        List<String> lines = new ArrayList<>();
        vectors.forEach(vector -> lines.add(line(vector)));
        return lines;
    }

    private static String line(Forward vector) {
        return line(
                vector.phase().name(),
                vector.iteration(),
                vector.scenario(),
                vector.stage(),
                vector.noise(),
                vector.inflowsM3s());
    }

    private static String line(String phase, int iteration, int scenario, int stage, double[] noise, double[] inflows) {
        return phase + " " + iteration + " " + scenario + " " + stage + " " + Arrays.toString(noise)
                + Arrays.toString(inflows);
    }
}
