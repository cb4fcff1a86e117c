package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.StateRetention;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateRetentionTest {
    private static final StateRetention DEFAULT = StateRetention.DEFAULT;
    private static final Duration MINUTE = Duration.ofMinutes(1);

    @TempDir
    Path folder;

    @Test
    void aRunThatNeverComesIsRejectedAndLeavesNothing() {
        try (Bench bench = new Bench(folder, DEFAULT)) {
            bench.pass(Duration.ofHours(1));
            bench.observe(7, 0, 64);
            bench.pass(DEFAULT.modelWait().minus(MINUTE));
            assertThat(bench.rejectedCodes()).isEmpty();

            bench.pass(MINUTE);

            assertThat(bench.read(Topic.REJECTED)).singleElement().satisfies(record -> {
                assertThat(record.value().getCode()).isEqualTo("unknown_run");
                assertThat(record.value().getKey()).isEqualTo(ByteBuffer.wrap(bench.keyBytes(7)));
            });
            assertThat(bench.state()).isEmpty();
        }
    }

    @Test
    void valuesThatWaitTooLongExpireAndTheTrajectoryCanGoOnUntilItIsAbandoned() {
        try (Bench bench = new Bench(folder, DEFAULT)) {
            bench.publish(Basin.simple());
            bench.observe(7, 0, 64, 99);
            bench.observe(9, 0, 24);
            bench.pass(DEFAULT.valueWait().minus(MINUTE));
            assertThat(bench.rejectedCodes()).isEmpty();
            bench.pass(MINUTE);
            assertThat(bench.rejectedCodes()).containsExactly("expired");

            bench.observe(7, 1, 40);
            bench.observe(9, 1, 12);
            assertThat(bench.noise()).containsExactly(List.of(2.0, 1.0), List.of(-1.0, -2.0));

            bench.pass(DEFAULT.idle());
            bench.observe(7, 2, 40);
            assertThat(bench.rejectedCodes()).containsExactly("trajectory_closed");
            assertThat(bench.stateKinds()).containsExactly("progress:c");
        }
    }

    @Test
    void aFinishedTrajectoryKeepsFingerprintsForAWhileAndThenOnlyAMarker() {
        try (Bench bench = new Bench(folder, DEFAULT)) {
            bench.publish(Basin.simple());
            bench.observe(9, 0, 24, 12, 20);
            bench.observe(7, 0, 64);
            assertThat(bench.stateKinds()).containsExactly("progress:d", "progress:o", "stages:p", "lags:f", "lags:l");
            bench.observe(7, 1, 40, 40);
            assertThat(bench.stateKinds()).containsExactly("progress:c", "progress:d", "lags:f");
            assertThat(bench.noise()).hasSize(3);

            bench.pass(DEFAULT.recall());
            bench.observe(9, 0, 24, 12, 20);
            bench.observe(7, 0, 64, 40, 40);

            assertThat(bench.stateKinds()).containsExactly("progress:c");
            assertThat(bench.rejectedCodes()).containsExactly("trajectory_closed", "trajectory_closed");
            assertThat(bench.noise()).isEmpty();
        }
    }

    @Test
    void aFullPartitionRefusesEarlyValuesButTakesThoseThatDrainIt() {
        // Room for two records of one value, which take 87 bytes each.
        try (Bench bench = new Bench(folder, new StateRetention(MINUTE, MINUTE, MINUTE, MINUTE, 200))) {
            bench.publish(Basin.simple());
            bench.observe(7, 1, 40);
            bench.observe(9, 1, 12);
            bench.observe(7, 2, 40);
            assertThat(bench.rejectedCodes()).containsExactly("too_much_waiting");

            bench.observe(7, 0, 64);
            bench.observe(9, 0, 24);
            bench.observe(7, 2, 40);
            bench.observe(9, 2, 20);

            assertThat(bench.rejectedCodes()).isEmpty();
            assertThat(bench.noise()).hasSize(3);
        }
    }

    @Test
    void oneEntityNeverOutgrowsAChangelogRecord() {
        try (Bench bench = new Bench(folder, DEFAULT)) {
            for (int stages = 9_000; stages < 9_007; stages++) {
                bench.observe(7, 0, new double[stages]);
            }

            assertThat(bench.rejectedCodes()).containsExactly("too_much_waiting", "too_much_waiting");
        }
    }
}
