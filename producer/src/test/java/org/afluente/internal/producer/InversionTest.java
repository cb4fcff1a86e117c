package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.afluente.consumer.Afluente;
import org.afluente.consumer.AfluenteException;
import org.afluente.consumer.Equation;
import org.afluente.consumer.Run;
import org.afluente.consumer.Trajectory;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.runstore.Holdings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.study.Study;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Publishing beside the real topology. */
class InversionTest {
    private final Prefix prefix = new Prefix();
    private final Study study = Studies.replaying();
    private final PublishOptions patient = Prefix.SMALL_PARTS.withTopologyPatience(Duration.ofMinutes(2));

    @AfterEach
    void close() {
        prefix.close();
    }

    @Test
    void withoutATopologyItSaysSoAndPublishesNothing() {
        assertThatThrownBy(() -> prefix.publish(study, Prefix.SMALL_PARTS.withTopologyPatience(Duration.ofMillis(300))))
                .isInstanceOf(FailureException.class)
                .hasMessageContainingAll("No topology", "afluente invert");
        assertThat(prefix.committed(Topic.RUNS)).isEmpty();
    }

    @Test
    void topologyThatNeverComesEndsTheWait() {
        assertThatThrownBy(() -> prefix.publish(
                        study,
                        PublishOptions.whole(1).withTopology(() -> {}).withTopologyPatience(Duration.ofMillis(300))))
                .isInstanceOf(FailureException.class)
                .hasMessageContaining("No topology");
    }

    @Test
    void shardsReplayWhatTheTopologyInvertedAndExpiredVectorsComeBackWithoutIt(@TempDir Path state) {
        try (InversionService topology = InversionService.start(prefix.settings, state, 1)) {
            Parallel.map(2, 2, shard -> prefix.publish(study, patient.withShard(shard + 1, 2)));
            topology.requireHealthy();
        }
        prefix.assertHoldsExactlyOnce(study);
        assertThat(prefix.committed(Topic.INVERTED))
                .hasSize(29 * Studies.STAGES)
                .allMatch(record -> record.partition()
                        == (int) Prefix.key(Topic.INVERTED, record).get("stage_position") % 3);

        try (Afluente client = prefix.client();
                Run run = client.openNewest()) {
            assertIsTheRecordFrom(2003, run);
            assertThatThrownBy(() -> run.inverted("historical", 1999))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("it has 2000, 2001");

            int lost = (int) Prefix.key(
                            Topic.INVERTED,
                            prefix.committed(Topic.INVERTED).stream()
                                    .filter(record -> record.partition() == 0)
                                    .findFirst()
                                    .orElseThrow())
                    .get("scenario_id");
            prefix.expire(Topic.INVERTED, 0, 20);
            ConsumerTest.assertFails(() -> run.inverted("historical", lost), AfluenteException.Reason.EXPIRED);
        }
        prefix.expire(Topic.OBSERVATIONS, 0, 5);
        prefix.expire(
                Topic.FORWARD,
                2,
                prefix.committed(Topic.FORWARD).stream()
                        .filter(record -> record.partition() == 2)
                        .mapToLong(ConsumerRecord::offset)
                        .max()
                        .orElseThrow());
        prefix.publish(study, Prefix.SMALL_PARTS);

        prefix.assertHoldsExactlyOnce(study);
    }

    @Test
    void invertedRunSurvivesAddedPartitionsExpiredObservationsAndAMirror(@TempDir Path state) {
        try (InversionService topology = InversionService.start(prefix.settings, state, 1)) {
            // The publisher has described the topics by the time it first asks for the topology.
            AtomicBoolean added = new AtomicBoolean();
            prefix.publish(study, Prefix.SMALL_PARTS.withTopology(() -> {
                if (!added.getAndSet(true)) {
                    prefix.addPartitions(Topic.INVERTED, 5);
                }
                topology.requireHealthy();
            }));
        }
        prefix.addPartitions(Topic.INVERTED, 6);
        prefix.addPartitions(Topic.OBSERVATIONS, 4);
        IntStream.range(0, 3).forEach(partition -> prefix.expire(Topic.OBSERVATIONS, partition, -1));
        prefix.assertSound(study);
        prefix.drop(Topic.PARTS);
        assertThat(prefix.status(study)).isEqualTo(Holdings.Completeness.COMPLETE);

        assertThat(prefix.publish(study, Prefix.SMALL_PARTS).records()).isZero();
        prefix.assertSound(study);
        try (Prefix mirror = prefix.mirror(record -> true)) {
            assertThat(mirror.publish(study, Prefix.SMALL_PARTS).records()).isZero();
            mirror.assertSound(study);
        }
    }

    @Test
    void erasingSparesPrefixesThatStartAlikeAndTheRunCanBePublishedAgain(@TempDir Path state) {
        String name = prefix.settings.prefix();
        List<String> neighbours = List.of(
                name + "x.runs",
                name + ".eu.runs",
                name + ".notes",
                name + ".invert-2.invert-lags-changelog",
                name + ".invert-2.runs");
        TopicAdmin topicAdmin = prefix.clients.topicAdmin();
        topicAdmin.await(topicAdmin
                .admin()
                .createTopics(neighbours.stream()
                        .map(topic -> new NewTopic(topic, 1, (short) 1))
                        .toList())
                .all());
        publishBesideTopology(state);
        assertThat(topicAdmin.existing()).anyMatch(topic -> topic.endsWith("-changelog"));

        Eraser.erase(prefix.clients, topicAdmin.existing());

        org.awaitility.Awaitility.await()
                .untilAsserted(() -> assertThat(
                                topicAdmin.await(topicAdmin.admin().listTopics().names()))
                        .filteredOn(topic -> topic.startsWith(name + ".") || topic.startsWith(name + "x"))
                        .hasSameSizeAs(neighbours));
        assertThat(topicAdmin.await(topicAdmin.admin().listGroups().all()))
                .noneMatch(group -> group.groupId().equals(prefix.settings.applicationId()));
        publishBesideTopology(state);
        prefix.assertHoldsExactlyOnce(study);
    }

    private static void assertIsTheRecordFrom(int year, Run run) {
        Trajectory window = run.inverted("historical", year);
        assertThat(window.entityIds()).containsExactly(0, 1, 2);
        int first = 12 * (year - 2000);
        for (Equation plant : run.model()) {
            int slot = plant.slot().orElseThrow();
            double[] record =
                    Arrays.copyOfRange(Studies.record(plant.entityId()).valuesM3s(), first, first + Studies.STAGES);

            assertThat(column(window.values(), slot)).isEqualTo(record);
            assertThat(plant.realise(column(window.noise(), slot))).containsExactly(record, within(1e-9));
        }
    }

    private static double[] column(double[][] rows, int slot) {
        return Arrays.stream(rows).mapToDouble(row -> row[slot]).toArray();
    }

    private void publishBesideTopology(Path state) {
        try (InversionService topology = InversionService.start(prefix.settings, state, 1)) {
            prefix.publish(study, PublishOptions.whole(1).withTopology(topology::requireHealthy));
        }
    }
}
