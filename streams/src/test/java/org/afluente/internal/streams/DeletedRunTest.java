package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.afluente.avro.ObservationKey;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.runstore.KafkaRun;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.streams.topology.Remains;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected noise is worked by hand from {@link Basin#simple()}. */
class DeletedRunTest {
    private static final Basin BASIN = Basin.simple();
    private static final Duration MOMENT = Duration.ofSeconds(1);
    private static final List<List<Double>> NOISE = List.of(List.of(2.0, 1.0), List.of(-1.0, -2.0), List.of(5.0, 0.0));

    private Bench bench;

    @BeforeEach
    void start(@TempDir Path folder) {
        bench = new Bench(folder, StateRetention.DEFAULT);
        bench.publish(BASIN);
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    private void sendAll() {
        bench.observe(9, 0, 24, 12, 20);
        bench.observe(7, 0, 64, 40, 40);
        bench.pass(MOMENT);
    }

    /** Of the vectors written so far, those of these stages outlive the deletion. */
    private void pin(boolean statistics, Integer... stages) {
        SortedMap<Integer, InvertedVector> vectors = new TreeMap<>();
        bench.read(Topic.INVERTED)
                .forEach(record -> vectors.put(
                        record.key().getStagePosition(), KafkaRun.invertedVector(record.key(), record.value())));
        vectors.keySet().retainAll(List.of(stages));
        bench.read(Topic.VALIDATION);
        bench.remains = names ->
                CompletableFuture.completedFuture(Map.of(names.iterator().next(), new Remains(vectors, statistics)));
    }

    @Test
    void stateGoesWithItsRunAndWhatWaitedIsRejected() {
        Basin other = new Basin("ffffffffffffffff", BASIN.transitions(), BASIN.classes());
        bench.publish(other);
        bench.observe(new ObservationKey(other.run(), "inflow", "gauge", 0, 7), 0, 64);
        List<String> ofTheOther = bench.state();
        bench.observe(new ObservationKey(Basin.RUN, "load", "gauge", 0, 1), 0, 500, 550, 600);
        bench.observe(9, 0, 24, 12, 20);
        bench.observe(7, 0, 64);
        bench.pass(MOMENT);

        bench.delete(BASIN);
        bench.pass(Duration.ofSeconds(30));

        assertThat(bench.rejectedCodes()).containsExactly("unknown_run");
        assertThat(bench.activity.trajectoriesWaiting()).isEqualTo(1);
        // 67 is the letter g, and the value is the version and -1. It is the marker of a trajectory that had vectors.
        assertThat(bench.state())
                .containsAll(ofTheOther)
                .filteredOn(entry -> !ofTheOther.contains(entry))
                .containsExactly(
                        "progress 6700c0ffee00c0ffee000000000000056761756765 01ffffffffffffffff",
                        "progress 6700c0ffee00c0ffee010000000000056761756765 01ffffffffffffffff");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void trajectoryIsInvertedAfreshInEachPublication(boolean seesTombstones) {
        for (int publication = 1; publication <= 3; publication++) {
            sendAll();
            sendAll();
            assertThat(bench.noise()).isEqualTo(NOISE);
            assertThat(bench.read(Topic.VALIDATION)).hasSize(1);
            if (seesTombstones) {
                bench.delete(BASIN);
                bench.pass(Duration.ofMinutes(1));
            }
            bench.publishAgain(BASIN, publication);
        }
        assertThat(bench.rejectedCodes()).isEmpty();
    }

    @Test
    void valuesThatComeWhileTheRunIsGoneWaitForItsReturn() {
        sendAll();
        pin(false);
        bench.delete(BASIN);

        sendAll();
        assertThat(bench.noise()).isEmpty();
        bench.publishAgain(BASIN, 1);
        bench.pass(MOMENT);

        assertThat(bench.noise()).isEqualTo(NOISE);
    }

    @Test
    void trajectoryGoesOnAfterItsPinnedVectors() {
        bench.observe(9, 0, 24, 12);
        bench.observe(7, 0, 64, 40);
        pin(false, 0, 1);
        bench.publishAgain(BASIN, 1);

        bench.observe(7, 1, 41);
        bench.observe(7, 2, 40);
        bench.observe(9, 0, 24, 12, 20);
        bench.pass(MOMENT);

        assertThat(bench.noise()).isEqualTo(NOISE.subList(2, 3));
        assertThat(bench.rejectedCodes()).containsExactly("conflict");
        assertThat(bench.read(Topic.VALIDATION).get(0).value().getNoise().getMean())
                .isEqualTo(5.0 / 6);
    }

    @Test
    void whollyPinnedTrajectoryIsNotWrittenTwice() {
        sendAll();
        pin(true, 0, 1, 2);
        bench.publishAgain(BASIN, 1);

        sendAll();

        assertThat(bench.noise()).isEmpty();
        assertThat(bench.read(Topic.VALIDATION)).isEmpty();
        assertThat(bench.rejectedCodes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void trajectoryThatWouldDoubleAPinnedRecordIsRejected(boolean itsStatistics) {
        sendAll();
        pin(itsStatistics, itsStatistics ? 0 : 2);
        bench.publishAgain(BASIN, 1);

        sendAll();

        assertThat(bench.noise()).isEmpty();
        assertThat(bench.rejectedCodes()).containsExactly("trajectory_closed", "trajectory_closed");
    }

    @Test
    void notKnowingWhatIsPinnedNeverLeadsToAWrite() {
        sendAll();
        pin(false);
        bench.publishAgain(BASIN, 1);

        bench.remains = names -> CompletableFuture.failedFuture(new FailureException("Kafka denied access."));
        sendAll();

        assertThat(bench.noise()).isEmpty();
        assertThat(bench.read(Topic.REJECTED))
                .hasSize(2)
                .allMatch(record -> record.value().getReason().contains("denied access"));
        pin(false);
        sendAll();
        assertThat(bench.noise()).isEqualTo(NOISE);
    }
}
