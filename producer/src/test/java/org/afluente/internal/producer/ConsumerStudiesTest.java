package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.afluente.avro.EditionKey;
import org.afluente.avro.EditionValue;
import org.afluente.avro.EditionWarning;
import org.afluente.avro.MeasurementValue;
import org.afluente.consumer.Afluente;
import org.afluente.consumer.AfluenteException.Reason;
import org.afluente.consumer.Edition;
import org.afluente.consumer.Follower;
import org.afluente.consumer.Run;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.study.Study;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The public calls that name a study. The tests stand in for the roller. */
@Timeout(120)
class ConsumerStudiesTest {
    private static final String STUDY = "synthetic";
    private static final String FIRST = "a".repeat(16);
    private static final String SECOND = "b".repeat(16);
    private static final LocalDate MARCH = LocalDate.of(2030, 3, 1);
    private static final LocalDate APRIL = LocalDate.of(2030, 4, 1);
    private static final Duration LONG = Duration.ofSeconds(60);

    private final Prefix prefix = new Prefix();
    private final Afluente client = prefix.client();

    @AfterEach
    void close() {
        client.close();
        prefix.close();
    }

    @Test
    void studyOpensAtItsNewestCompleteEditionOrElseItsNewestRun() {
        ConsumerTest.assertFails(() -> client.openStudy(STUDY), Reason.NO_SUCH_RUN);
        String older = publish(1, PublishOptions.whole(1));
        String newer = publish(2, PublishOptions.whole(1));
        String unfinished = publish(3, Prefix.SMALL_PARTS.withShard(1, 2));
        assertThat(opened()).isEqualTo(unfinished);
        assertThat(client.editions(STUDY)).isEmpty();
        assertThat(prefix.clients.topicAdmin().describe(Topic.OF_STUDIES)).isEmpty();

        write(edition(STUDY, "2030-01-01", 0, FIRST), edition("other", "2030-01-01", 0, older));
        assertThat(opened()).as("when every edition's run is gone").isEqualTo(unfinished);

        write(
                edition(STUDY, "2030-02-01", 0, newer),
                edition(STUDY, "2030-02-01", 1, older),
                edition(STUDY, "2030-03-01", 0, unfinished),
                edition(STUDY, "2030-04-01", 0, SECOND));
        assertThat(opened()).isEqualTo(older);

        prefix.expire(Topic.FORWARD, 0, 1);
        assertThat(opened()).as("when the older run has expired").isEqualTo(newer);
        ConsumerTest.assertFails(() -> client.openStudy("synth"), Reason.NO_SUCH_RUN)
                .hasMessageContaining("The studies there are synthetic.");
    }

    @Test
    void editionsAreTheCommittedOnesNewestFirst() {
        prefix.clients.topicAdmin().ensure(List.of(Topic.EDITIONS));
        EditionValue revised = new EditionValue(
                SECOND,
                FIRST,
                List.of("closed", "corrected"),
                List.of(4),
                List.of(2, 7),
                99L,
                "2030-02-28",
                "moving",
                "digest",
                1_900_000_000_123L,
                List.of(new EditionWarning("low-measurement", "a slip?", 4)));
        try (KafkaProducer<byte[], byte[]> roller =
                prefix.producer(Map.of("transactional.id", prefix.settings.prefix() + ".roll"))) {
            roller.initTransactions();
            roller.beginTransaction();
            Parallel.await(roller.send(edition(STUDY, "2030-09-01", 0, FIRST)));
            roller.abortTransaction();
            roller.beginTransaction();
            Parallel.await(roller.send(edition(STUDY, "2030-05-01", 0, FIRST)));
            Parallel.await(roller.send(edition("other", "2030-06-01", 0, FIRST)));
            Parallel.await(roller.send(
                    prefix.clients.record(Topic.EDITIONS, new EditionKey(STUDY, "2030-03-01", 3), revised)));
            roller.commitTransaction();
        }

        List<Edition> editions = client.editions(STUDY);

        assertThat(editions).map(Edition::run).containsExactly(SECOND, FIRST);
        Edition newest = editions.get(0);
        assertThat(newest.study()).isEqualTo(STUDY);
        assertThat(newest.startDate()).isEqualTo(MARCH);
        assertThat(newest.revision()).isEqualTo(3);
        assertThat(newest.parent()).hasValue(FIRST);
        assertThat(newest.changes()).isUnmodifiable().containsExactly("closed", "corrected");
        assertThat(newest.corrected()).isUnmodifiable().containsExactly(4);
        assertThat(newest.warnings()).containsExactly("a slip?");
        assertThat(newest.estimated()).isUnmodifiable().containsExactly(2, 7);
        assertThat(newest.through()).hasValue(LocalDate.of(2030, 2, 28));
        assertThat(newest.publishedAt()).isEqualTo(Instant.parse("2030-03-17T17:46:40.123Z"));
        assertThat(editions.get(1).parent()).isEmpty();
        assertThat(editions.get(1).through()).isEmpty();
        try (Follower follower = client.follow(STUDY)) {
            assertThat(follower.poll(Duration.ZERO)).hasValue(newest);
            assertThat(follower.poll(Duration.ZERO)).isEmpty();
        }
    }

    @Test
    void followerWaitsForTheTopicAndGivesEachEditionOnceUntilItIsClosed() throws Exception {
        BlockingQueue<Edition> given = new LinkedBlockingQueue<>();
        FutureTask<Boolean> loop;
        try (Follower follower = client.follow(STUDY)) {
            long start = System.nanoTime();
            assertThat(follower.poll(Duration.ofMillis(250))).isEmpty();
            assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(250));

            write(edition(STUDY, "2030-03-01", 0, FIRST), edition(STUDY, "2030-03-01", 1, SECOND));
            assertThat(follower.poll(LONG).map(Edition::revision)).hasValue(0);

            loop = new FutureTask<>(() -> follower.forEach(given::add), true);
            new Thread(loop).start();
            // A mirror may repeat a record, and a correction that is taken back repeats a run.
            write(
                    edition(STUDY, "2030-03-01", 1, SECOND),
                    edition("other", "2030-03-01", 7, FIRST),
                    edition(STUDY, "2030-03-01", 2, FIRST));
            await().until(() -> given.stream().anyMatch(edition -> edition.revision() == 2));
            assertThat(loop).isNotDone();
        }

        assertThat(loop.get(60, TimeUnit.SECONDS)).isTrue();
        assertThat(given).map(Edition::revision).containsExactly(1, 2);
    }

    @Test
    void interruptedFollowerLosesNothing() throws InterruptedException {
        write(edition("other", "2030-03-01", 0, FIRST));
        try (Follower follower = client.follow(STUDY)) {
            FutureTask<Edition> wait =
                    new FutureTask<>(() -> follower.iterator().next());
            Thread waiting = new Thread(wait);
            waiting.start();
            waiting.join(150);
            waiting.interrupt();
            assertThatThrownBy(wait::get).hasCauseInstanceOf(InterruptException.class);

            write(edition(STUDY, "2030-03-01", 0, SECOND));

            assertThat(follower.poll(LONG).map(Edition::run)).hasValue(SECOND);
        }
    }

    @Test
    void editionThatCannotBeDecodedDoesNotPassForNone() {
        try (Follower follower = client.follow(STUDY)) {
            ProducerRecord<byte[], byte[]> record = edition(STUDY, "2030-03-01", 0, FIRST);
            ByteBuffer.wrap(record.value()).putInt(1, Integer.MAX_VALUE);
            write(record);

            for (Runnable call : List.<Runnable>of(
                    () -> follower.poll(LONG),
                    () -> client.follow(STUDY),
                    () -> client.editions(STUDY),
                    () -> client.openStudy(STUDY))) {
                ConsumerTest.assertFails(call, Reason.UNAVAILABLE).hasMessageContaining("cannot decode");
            }
        }
    }

    @Test
    void measurementsArePlainAvroInTheOrderSent() throws IOException {
        client.send(STUDY, 7, MARCH, APRIL, 12.5);
        client.sendConfirmed(STUDY, 8, MARCH, MARCH.plusDays(1), 9e4);
        client.withdraw(STUDY, 7, MARCH, APRIL);

        List<String> lines = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : prefix.committed(Topic.MEASUREMENTS)) {
            byte[] bytes = record.value();
            Object value = bytes == null
                    ? null
                    : new GenericDatumReader<>(MeasurementValue.getClassSchema())
                            .read(null, DecoderFactory.get().binaryDecoder(bytes, 5, bytes.length - 5, null));
            lines.add((Prefix.key(Topic.MEASUREMENTS, record) + " " + value).replace("\"", ""));
        }
        assertThat(lines)
                .containsExactly(
                        "{study: synthetic, hydro_id: 7, start_date: 2030-03-01, end_date: 2030-04-01} {value_m3s: 12.5, confirmed: false}",
                        "{study: synthetic, hydro_id: 8, start_date: 2030-03-01, end_date: 2030-03-02} {value_m3s: 90000.0, confirmed: true}",
                        "{study: synthetic, hydro_id: 7, start_date: 2030-03-01, end_date: 2030-04-01} null");
    }

    @Test
    void producerEndsWithItsConnection() {
        String id = prefix.settings.prefix() + "-gauge";
        Afluente gauge = Afluente.connect(Map.of(
                "bootstrap.servers",
                prefix.settings.bootstrapServers(),
                "schema.registry.url",
                prefix.settings.registryUrls(),
                Afluente.PREFIX,
                prefix.settings.prefix(),
                "client.id",
                id));
        try (gauge) {
            assertThat(producers(id)).isZero();
            gauge.send(STUDY, 7, MARCH, APRIL, 1);
            gauge.send(STUDY, 8, MARCH, APRIL, 1);
            assertThat(producers(id)).isOne();
        }

        assertThat(producers(id)).isZero();
        assertThatThrownBy(() -> gauge.send(STUDY, 7, MARCH, APRIL, 1)).hasMessage("the connection is closed");
    }

    @Test
    void plainlyWrongMeasurementIsRefusedBeforeItReachesKafka() {
        Map<String, Runnable> calls = Map.of(
                "2030-03-01, is not after the start, 2030-03-01", () -> client.send(STUDY, 7, MARCH, MARCH, 1),
                "2030-03-01, is not after the start, 2030-04-01", () -> client.withdraw(STUDY, 7, APRIL, MARCH),
                "not NaN", () -> client.send(STUDY, 7, MARCH, APRIL, Double.NaN),
                "not Infinity", () -> client.sendConfirmed(STUDY, 7, MARCH, APRIL, Double.POSITIVE_INFINITY),
                "name is empty", () -> client.send("", 7, MARCH, APRIL, 1));

        calls.forEach((cause, call) -> assertThatThrownBy(call::run)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause));
        assertThat(prefix.clients.topicAdmin().existing()).isEmpty();
    }

    private static long producers(String clientId) {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("kafka-producer-network-thread | " + clientId))
                .count();
    }

    private String publish(int hydros, PublishOptions options) {
        Study study = Studies.given(hydros, RunOptions.NONE);
        prefix.publish(study, options);
        return study.description().id();
    }

    private String opened() {
        try (Run run = client.openStudy(STUDY)) {
            return run.id();
        }
    }

    private ProducerRecord<byte[], byte[]> edition(String study, String startDate, int revision, String run) {
        return prefix.clients.record(
                Topic.EDITIONS,
                new EditionKey(study, startDate, revision),
                new EditionValue(
                        run, null, List.of(), List.of(), List.of(), 0L, null, "moving", "digest", 0L, List.of()));
    }

    @SafeVarargs
    private void write(ProducerRecord<byte[], byte[]>... records) {
        prefix.clients.topicAdmin().ensure(List.of(Topic.EDITIONS));
        try (KafkaProducer<byte[], byte[]> producer = prefix.producer(Map.of())) {
            for (ProducerRecord<byte[], byte[]> record : records) {
                Parallel.await(producer.send(record));
            }
        }
    }
}
