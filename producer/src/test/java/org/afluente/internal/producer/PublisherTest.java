package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.afluente.avro.PartKey;
import org.afluente.avro.PartValue;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.afluente.internal.study.Study;
import org.afluente.internal.testkit.TestCluster;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublisherTest {
    private final Prefix prefix = new Prefix();
    private final Study study = Studies.given();

    @AfterEach
    void close() {
        prefix.close();
    }

    @Test
    void everyRecordIsOnItsStagesPartitionOfTheTopicAsItExists() {
        prefix.create(Topic.FORWARD, 5, Map.of());

        prefix.publish(study, Prefix.SMALL_PARTS);

        Map.of(Topic.FORWARD, 5, Topic.OPENINGS, 3, Topic.BACKWARD, 3)
                .forEach((topic, partitions) -> assertThat(prefix.committed(topic))
                        .isNotEmpty()
                        .allMatch(record -> record.partition()
                                == (int) Prefix.key(topic, record).get("stage_position") % partitions));
        prefix.assertHoldsExactlyOnce(study);
    }

    @Test
    void publishingAgainAddsNothing() {
        Published first = prefix.publish(study, PublishOptions.whole(1));
        List<Integer> before =
                Topic.ALL.stream().map(topic -> prefix.committed(topic).size()).toList();

        Published again = prefix.publish(study, Prefix.SMALL_PARTS);

        assertThat(first.records()).isGreaterThan(Studies.FORWARD);
        assertThat(again.records()).isZero();
        assertThat(again.complete()).isTrue();
        assertThat(Topic.ALL.stream().map(topic -> prefix.committed(topic).size()))
                .isEqualTo(before);
    }

    @Test
    void shardsInAnyOrderShareTheWorkAndTheLastCompletes() {
        List<Published> shards = Stream.of(3, 1, 2)
                .map(shard -> prefix.publish(study, Prefix.SMALL_PARTS.withShard(shard, 3)))
                .toList();

        assertThat(shards).extracting(Published::complete).containsExactly(false, false, true);
        assertThat(shards).allMatch(shard -> shard.records() > 0);
        prefix.assertHoldsExactlyOnce(study);
    }

    @Test
    void publishersWithDifferentShardCountsAndPartSizesAtOnceDuplicateNothing() {
        List<PublishOptions> rivals = List.of(
                Prefix.SMALL_PARTS,
                Prefix.SMALL_PARTS.withShard(1, 2),
                Prefix.SMALL_PARTS.withShard(2, 3).withPartBytes(20_000));

        List<Published> outcomes =
                Parallel.map(rivals.size(), rivals.size(), rival -> prefix.publish(study, rivals.get(rival)));

        assertThat(outcomes.get(0).complete()).isTrue();
        assertThat(prefix.committed(Topic.RUNS)).hasSize(2);
        prefix.assertHoldsExactlyOnce(study);
    }

    @Test
    void interruptedRunResumesPastTheTransactionThatWasLeftOpen() throws Exception {
        AtomicLong committed = new AtomicLong();
        assertThatThrownBy(() -> prefix.publish(study, Prefix.SMALL_PARTS.withProgress(records -> {
                    if (committed.addAndGet(records) > Studies.FORWARD / 2) {
                        Thread.currentThread().interrupt();
                    }
                })))
                .isInstanceOf(InterruptException.class);
        assertThat(Thread.interrupted()).isTrue();
        // What a killed publisher leaves. Its timeout is longer than any reader waits.
        KafkaProducer<byte[], byte[]> killed = prefix.producer(Map.of(
                "transactional.id",
                Plan.transactionalId(prefix.settings, study.description().id(), 8),
                "transaction.timeout.ms",
                600_000));
        killed.initTransactions();
        killed.beginTransaction();
        ConsumerRecord<byte[], byte[]> sample = prefix.committed(Topic.FORWARD).get(0);
        killed.send(new ProducerRecord<>(sample.topic(), sample.partition(), sample.key(), sample.value()))
                .get();
        killed.send(new ProducerRecord<>(prefix.settings.name(Topic.PARTS), new byte[1], new byte[1]))
                .get();
        killed.close(Duration.ZERO);

        Published resumed = prefix.publish(study, Prefix.SMALL_PARTS);

        assertThat(resumed.records()).isEqualTo(Publisher.progressTotal(study.description()) - committed.get());
        prefix.assertHoldsExactlyOnce(study);
    }

    @Test
    void onlyWhatExpiredIsPublishedAgain() {
        prefix.publish(study, Prefix.SMALL_PARTS);
        prefix.expire(Topic.FORWARD, 1, 25);
        int lost = Studies.FORWARD - prefix.committed(Topic.FORWARD).size();
        prefix.clients
                .topicAdmin()
                .await(prefix.clients
                        .topicAdmin()
                        .admin()
                        .deleteTopics(List.of(prefix.settings.name(Topic.OPENINGS)))
                        .all());
        assertThatThrownBy(() -> prefix.verify(study))
                .hasMessageContainingAll("partly expired", ".forward", ".openings");

        Published repair = prefix.publish(study, Prefix.SMALL_PARTS);

        assertThat(lost).isPositive();
        assertThat(repair.records()).isEqualTo(lost + 4 * Studies.STAGES);
        prefix.assertHoldsExactlyOnce(study);
    }

    @Test
    void vectorTooLargeIsRefusedBeforeAnythingIsPublished() {
        prefix.create(Topic.FORWARD, 1, Map.of("max.message.bytes", "2000"));

        assertThatThrownBy(() -> prefix.publish(Studies.given(300, RunOptions.NONE), Prefix.SMALL_PARTS))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(".forward", "accepts 2,000", "max.message.bytes");
        assertThat(prefix.committed(Topic.RUNS)).isEmpty();

        prefix.publish(study, PublishOptions.whole(1));
        prefix.assertHoldsExactlyOnce(study);
    }

    @Test
    void registryThatGoesAwayHalfWayDoesNotStopTheRun(@TempDir Path folder) {
        AtomicReference<SchemaRegistry> registry =
                new AtomicReference<>(SchemaRegistry.start(folder.resolve("schemas"), 0));
        int port = URI.create(registry.get().url()).getPort();
        CompletableFuture<Void> away = new CompletableFuture<>();
        CompletableFuture<Void> back = away.thenRunAsync(
                () -> registry.set(SchemaRegistry.start(folder.resolve("schemas"), port)),
                CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS));
        try (Prefix own =
                new Prefix(TestCluster.shared().newPrefix(), registry.get().url())) {
            own.publish(study, Prefix.SMALL_PARTS.withProgress(records -> {
                if (!away.isDone()) {
                    registry.get().close();
                    away.complete(null);
                }
            }));
            back.join();

            own.assertHoldsExactlyOnce(study);
        } finally {
            registry.get().close();
        }
    }

    @Test
    void catalogLosesNoRecordToARegistryOutage(@TempDir Path folder) {
        SchemaRegistry registry = SchemaRegistry.start(folder.resolve("schemas"), 0);
        String url = registry.url();
        try (Prefix own = new Prefix(TestCluster.shared().newPrefix(), url);
                RunCatalog catalog = new RunCatalog(own.clients, run -> true)) {
            try (registry) {
                own.publish(study, PublishOptions.whole(1));
            }
            assertThatThrownBy(catalog::refresh).isInstanceOf(RegistryUnavailableException.class);

            try (SchemaRegistry back = SchemaRegistry.start(
                    folder.resolve("schemas"), URI.create(url).getPort())) {
                assertThat(back.url()).isEqualTo(url);
                catalog.refresh();
            }

            catalog.holdings(List.of(study.description().id())).get(0).requireComplete();
        }
    }

    @Test
    void verifyFindsAChangedBitAndASecondCopy() throws Exception {
        prefix.publish(study, PublishOptions.whole(1));
        ConsumerRecord<byte[], byte[]> original = prefix.committed(Topic.FORWARD).stream()
                .filter(record -> record.partition() == 0)
                .findFirst()
                .orElseThrow();
        byte[] changed = original.value().clone();
        changed[12] ^= 1;
        try (KafkaProducer<byte[], byte[]> vandal = prefix.producer(Map.of());
                RunReader reader = RunReader.open(prefix.clients, "", Duration.ZERO)) {
            long offset = vandal.send(new ProducerRecord<>(original.topic(), 0, original.key(), changed))
                    .get()
                    .offset();
            assertThat(prefix.verify(study).examples())
                    .singleElement()
                    .asString()
                    .contains("more than once");

            PartValue location = reader.locate(reader.sections().forward().partHolding(0));
            location.getRanges().get(0).setFirstOffset(original.offset() + 1);
            location.getRanges().get(0).setLastOffset(offset);
            Encoded moved = new Encoded.Encoder<>(prefix.clients.codecs(), Topic.PARTS)
                    .encode(new PartKey(reader.id(), "forward", 0L), location);
            vandal.send(new ProducerRecord<>(prefix.settings.name(Topic.PARTS), moved.key(), moved.value()))
                    .get();
        }

        assertThat(prefix.verify(study).examples())
                .hasSize(2)
                .first()
                .asString()
                .contains("\"iteration\": 1", "differs");
    }
}
