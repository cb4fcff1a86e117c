package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.afluente.internal.schemas.kafka.Topic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("faults")
@Tag("exhaustive")
class KilledRollerTest {
    /** A kill comes up to so long after the roller has taken more than {@code offsets} of a topic. */
    private record Aim(Topic<?, ?> topic, int offsets, int withinMs) {}

    /** Seven, so that they meet the three kinds of change in every way. */
    private static final List<Aim> AIMS = List.of(
            new Aim(Topic.FORWARD, 0, 60),
            // The manifest, a commit marker, and the manifest of the complete run.
            new Aim(Topic.RUNS, 2, 4),
            new Aim(Topic.OBSERVATIONS, 0, 300),
            new Aim(Topic.EDITIONS, 0, 500),
            new Aim(Topic.REJECTED, 2_500, 40),
            new Aim(Topic.OUTLOOKS, 0, 1),
            new Aim(Topic.ROLLERS, 0, 200));

    /** Enough for several transactions. */
    private static final int FLOOD = 5_500;

    @Test
    void eachEditionIsListedOnceAndWholeHoweverOftenItsRollerIsKilled(@TempDir Path folder) throws Exception {
        Random random = Kills.moments("roller");
        // The least that brokers allow. Each roller waits this long for the last one's topology to leave its group.
        Path config = Files.writeString(
                folder.resolve("client.properties"), "session.timeout.ms=6000\nheartbeat.interval.ms=500");
        try (RolledBasin basin = new RolledBasin(Site.shared(), folder, random)) {
            Child roller = basin.roll("data", "--command-config", config);
            basin.assertSound();
            basin.gauges.sendMonth();
            basin.assertSound();
            for (int round = 1, attempt = 0; round <= Kills.COUNT; attempt++) {
                assertThat(attempt).as("kills, with those that came too late").isLessThan(2 * Kills.COUNT + 2);
                Aim aim = AIMS.get(attempt % AIMS.size());
                boolean closes = attempt % 3 == 1;
                long written = basin.written(aim.topic()) + aim.offsets();
                if (closes) {
                    basin.gauges.sendMonth();
                } else if (attempt % 6 == 2) {
                    basin.gauges.withdraw();
                } else {
                    basin.gauges.correct();
                }
                if (aim.topic().equals(Topic.REJECTED)) {
                    basin.gauges.sendBad(FLOOD);
                }
                basin.awaitWrite(aim.topic(), written);
                Thread.sleep(random.nextInt(aim.withinMs()));
                assertThat(roller.kill()).as(roller::err).isTrue();
                Optional<String> work = basin.workLeft();

                String meanwhile = sendMeanwhile(basin.gauges, random.nextInt(4), closes);
                roller = basin.roll("data", "--command-config", config);

                basin.assertSound();
                if (work.isPresent()) {
                    Kills.log("the roller", round++, "while " + work.get() + ", and then " + meanwhile);
                }
            }
            basin.verifyKept();
            System.out.println(basin.editions().size() + " editions, " + basin.gauges.bad.size() + " bad records");
        }
    }

    /** All but the first leave a run that was begun to be abandoned. */
    private static String sendMeanwhile(Gauges gauges, int choice, boolean closed) throws Exception {
        gauges.sendBad(5);
        if (choice == 0) {
            return "nothing changed";
        }
        if (choice == 1) {
            gauges.sendMonth();
            return "a month closed";
        }
        if (choice == 2 && !closed) {
            gauges.takeBack();
            return "the change was taken back";
        }
        gauges.correct();
        return "a value was corrected";
    }
}
