package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.afluente.internal.streams.topology.BoundedLog;
import org.junit.jupiter.api.Test;

/** The log and the health check, on a clock that the test moves. */
class WatchingTest {
    private long seconds;
    private final List<String> lines = new ArrayList<>();
    private final BoundedLog log = new BoundedLog(lines::add, () -> TimeUnit.SECONDS.toNanos(seconds));
    private final TopologyHealth health = new TopologyHealth(() -> TimeUnit.SECONDS.toNanos(seconds));

    @Test
    void aFloodOfOneKindIsCountedAndHidesNoOtherKind() {
        for (int record = 0; record < 1_000; record++) {
            log.warn("conflicts", () -> "conflict");
            log.tick();
        }
        log.warn("outages", () -> "outage");
        seconds += 10;
        log.tick();
        log.warn("conflicts", () -> "later");

        assertThat(String.join("|", lines))
                .isEqualTo("conflict|".repeat(5) + "outage|More conflicts, not shown: 995.|later");
    }

    @Test
    void aStrangersTextCannotForgeALineAndNoPasswordIsShown() {
        log.warn("a", () -> "é\n2030 WARN \u001b[2J\u202e at http://ana:hunter2@registry/");
        log.warn("a", () -> "x".repeat(100_000));

        assertThat(lines.get(0)).isEqualTo("é?2030 WARN ?[2J? at http://registry/");
        assertThat(lines.get(1)).hasSizeLessThan(1_000);
    }

    private void run(int duration, boolean running, boolean brokersAnswer) {
        for (int second = 0; second < duration; second++) {
            health.observe(running);
            if (brokersAnswer) {
                health.brokersAnswered();
            }
            seconds++;
        }
    }

    @Test
    void healthSurvivesARebalanceButNotALongOneOrSilentBrokers() {
        run(1, false, true);
        assertThat(health.stall()).get().asString().contains("starting");
        run(1, true, true);
        run(12, false, true);
        assertThat(health.stall()).isEmpty();
        run(5, false, true);
        assertThat(health.stall()).get().asString().contains("partitions");
        run(1, true, true);
        assertThat(health.stall()).isEmpty();
        run(5, true, false);
        assertThat(health.stall()).contains("Kafka does not answer.");
    }

    @Test
    void aTopologyThatFailsSoonAfterEachStartIsNeverHealthy() {
        for (int start = 0; start < 3; start++) {
            health.failed("poison");
            run(2, true, true);
            assertThat(health.stall()).contains("poison");
        }
        run(2, true, true);
        assertThat(health.stall()).isEmpty();
    }
}
