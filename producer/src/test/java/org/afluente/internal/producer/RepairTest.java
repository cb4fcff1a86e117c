package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.runstore.Holdings;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.study.Study;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Publishing where the index and the log disagree. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing a producer waits for its sends.
class RepairTest {
    private final Prefix prefix = new Prefix();
    private final Study study = Studies.given();
    private final Study other = Studies.given(2, RunOptions.NONE);

    @AfterEach
    void close() {
        prefix.close();
    }

    @Test
    void mirrorReadsInPlaceAndPublishingOnlyIndexesIt() {
        prefix.publish(other, Prefix.SMALL_PARTS);
        prefix.publish(study, Prefix.SMALL_PARTS);
        try (Prefix mirror = prefix.mirror(record -> true)) {
            long copied = mirror.written();

            assertThat(mirror.verify(study).examples()).isEmpty();
            assertThat(mirror.written()).isEqualTo(copied);
            assertThat(mirror.publish(study, Prefix.SMALL_PARTS).records()).isZero();

            mirror.assertSound(study);
            assertThat(mirror.verify(other).examples()).isEmpty();
        }
    }

    @Test
    void shardsFillTheHolesOfAMirrorThatLacksItsCatalog() {
        prefix.publish(study, Prefix.SMALL_PARTS);
        AtomicLong forward = new AtomicLong();
        try (Prefix mirror = prefix.mirror(record -> record.topic().endsWith("forward")
                ? forward.getAndIncrement() % 7 != 0
                : record.topic().endsWith("openings"))) {
            Parallel.map(
                    2,
                    2,
                    shard -> mirror.publish(
                            study, Prefix.SMALL_PARTS.withPartBytes(20_000).withShard(shard + 1, 2)));

            mirror.assertSound(study);
        }
    }

    @Test
    void indexThatAgedOutIsRebuilt() {
        prefix.create(Topic.PARTS, 1, Map.of("cleanup.policy", "delete"));
        prefix.publish(study, Prefix.SMALL_PARTS);
        prefix.expire(Topic.PARTS, 0, -1);

        assertThat(prefix.verify(study).examples()).isEmpty();
        assertThat(prefix.publish(study, Prefix.SMALL_PARTS).records()).isZero();
        prefix.assertSound(study);
    }

    @Test
    void unfinishedRunWhoseIndexIsLostResumesWithoutRepeats() {
        long first = prefix.publish(study, Prefix.SMALL_PARTS.withShard(1, 2)).records();
        prefix.drop(Topic.PARTS);
        prefix.publish(other, Prefix.SMALL_PARTS);

        long rest = prefix.publish(study, Prefix.SMALL_PARTS).records();

        try (Prefix fresh = new Prefix()) {
            assertThat(first + rest)
                    .isEqualTo(fresh.publish(study, Prefix.SMALL_PARTS).records());
        }
        prefix.assertSound(study);
    }

    @Test
    void modelWithATombstoneIsPublishedAgain() {
        prefix.publish(study, Prefix.SMALL_PARTS);
        ConsumerRecord<byte[], byte[]> model = prefix.committed(Topic.MODELS).get(1);
        try (KafkaProducer<byte[], byte[]> producer = prefix.producer(Map.of())) {
            producer.send(new ProducerRecord<>(model.topic(), model.key(), null));
        }
        assertThat(prefix.status(study)).isEqualTo(Holdings.Completeness.EXPIRED);

        assertThat(prefix.publish(study, Prefix.SMALL_PARTS).records()).isEqualTo(1);
        prefix.assertSound(study);
    }

    @Test
    void anotherRegistryIsNamedAndNothingIsWrittenToEither(@TempDir Path folder) throws Exception {
        prefix.publish(study, Prefix.SMALL_PARTS);
        prefix.drop(Topic.NODES);
        long before = prefix.written();
        try (SchemaRegistry empty = SchemaRegistry.start(folder.resolve("schemas"), 0);
                Prefix astray = new Prefix(prefix.settings.prefix(), empty.url())) {
            for (Study each : List.of(study, other)) {
                assertThatThrownBy(() -> astray.publish(each, Prefix.SMALL_PARTS))
                        .hasMessageContainingAll(study.description().id(), "registry has no schema with id");
            }

            try (InputStream subjects =
                    URI.create(empty.url() + "/subjects").toURL().openStream()) {
                assertThat(subjects).hasContent("[]");
            }
        }
        assertThat(prefix.written()).isEqualTo(before);
        assertThat(prefix.clients.endOffsets(Topic.NODES)).isEmpty();
    }

    @Test
    void strangersRecordsBlockNobody() {
        prefix.clients.topicAdmin().ensure(Topic.ALL);
        for (Study each : List.of(study, other)) {
            try (KafkaProducer<byte[], byte[]> stranger = prefix.producer(Map.of())) {
                for (Topic<?, ?> topic : List.of(Topic.RUNS, Topic.PARTS, Topic.MODELS, Topic.FORWARD)) {
                    for (byte[] junk : List.of(new byte[] {'h', 'i'}, new byte[] {0, 0, 9, 9, 9, 1}, new byte[0])) {
                        stranger.send(new ProducerRecord<>(prefix.settings.name(topic), 0, junk, junk));
                    }
                }
            }
            prefix.publish(each, Prefix.SMALL_PARTS);
        }

        prefix.assertSound(study);
    }

    @Test
    void partitionsMayBeAddedDuringAndAfterARunAndBeforeItsRepair() {
        AtomicBoolean added = new AtomicBoolean();
        prefix.publish(study, Prefix.SMALL_PARTS.withShard(1, 2).withProgress(records -> {
            if (!added.getAndSet(true)) {
                prefix.addPartitions(Topic.FORWARD, 4);
            }
        }));
        prefix.publish(study, Prefix.SMALL_PARTS.withShard(2, 2));
        prefix.addPartitions(Topic.FORWARD, 7);
        prefix.addPartitions(Topic.OPENINGS, 5);
        prefix.assertSound(study);

        prefix.expire(Topic.FORWARD, 1, -1);
        prefix.publish(study, Prefix.SMALL_PARTS);

        prefix.assertSound(study);
    }

    @Test
    void verifyFindsARecordOnTheWrongPartitionOfAMirror() {
        prefix.publish(study, Prefix.SMALL_PARTS);
        ConsumerRecord<byte[], byte[]> moved = prefix.committed(Topic.FORWARD).get(0);
        try (Prefix mirror = prefix.mirror(record -> !Arrays.equals(record.key(), moved.key()))) {
            try (KafkaProducer<byte[], byte[]> producer = mirror.producer(Map.of())) {
                producer.send(new ProducerRecord<>(
                        mirror.settings.name(Topic.FORWARD), (moved.partition() + 1) % 3, moved.key(), moved.value()));
            }

            assertThat(mirror.verify(study).examples())
                    .singleElement()
                    .asString()
                    .contains("is on partition");
        }
    }

    @Test
    void transactionTimeoutAboveTheBrokersLimitIsNotRetried() {
        ClusterSettings settings = ClusterSettings.of(
                prefix.settings.bootstrapServers(),
                prefix.settings.registryUrls().get(0),
                Map.of("transaction.timeout.ms", "2000000000"),
                prefix.settings.prefix());

        assertThatThrownBy(() -> Publisher.publish(settings, study, Prefix.SMALL_PARTS))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("2000000000", "transaction.max.timeout.ms");
        assertThat(prefix.written()).isZero();
    }

    @Test
    void currentBrokersKeepTheShortFetchWait() {
        assertThat(prefix.clients.fetchWaitMs()).isEqualTo(20);
    }
}
