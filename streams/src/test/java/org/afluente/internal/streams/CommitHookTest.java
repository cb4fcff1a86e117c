package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.afluente.internal.streams.state.StateRetention;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommitHookTest {
    @TempDir
    Path folder;

    private static void passHalfAMinute(Bench bench) {
        for (int tick = 0; tick < 300; tick++) {
            bench.driver.advanceWallClockTime(Duration.ofMillis(100));
        }
    }

    @Test
    void aTopologyWhoseHookIsNeverCalledLosesNothingAndRefusesToRun() {
        try (Bench bench = new Bench(folder, StateRetention.DEFAULT)) {
            // A closed hook ignores Streams, which is the same to the topology as never being called.
            bench.driver.getStateStore("commit-hook").close();
            bench.publish(Basin.simple());
            bench.observe(7, 0, 64);

            assertThat(bench.stateKinds()).containsExactly("progress:d", "progress:o", "stages:p");
            assertThatThrownBy(() -> passHalfAMinute(bench))
                    .rootCause()
                    .hasMessageContaining("Kafka Streams does not call the hook");
        }
    }

    @Test
    void anIdleTopologyWhoseHookIsCalledKeepsRunning() {
        try (Bench bench = new Bench(folder, StateRetention.DEFAULT)) {
            passHalfAMinute(bench);
            bench.publish(Basin.simple());
            bench.observe(7, 0, 64);
            bench.observe(9, 0, 24);

            assertThat(bench.noise()).containsExactly(List.of(2.0, 1.0));
        }
    }
}
