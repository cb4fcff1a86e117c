package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.schemas.kafka.Topic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("faults")
@Tag("exhaustive")
class TwoRollersTest {
    private RolledBasin basin;
    private List<Child> rollers;

    @BeforeEach
    void startBothAtOnce(@TempDir Path folder) throws Exception {
        basin = new RolledBasin(Site.shared(), folder, Kills.moments("leader"));
        rollers = List.of(basin.roll("first"), basin.roll("second"));
        rollers.forEach(roller -> roller.awaitWhileAlive(() -> roller.out().contains("Edition")));
        basin.assertSound();
        basin.gauges.sendMonth();
        basin.assertSound();
    }

    @AfterEach
    void stop() {
        basin.close();
    }

    @Test
    void eachEditionIsListedOnceAndTheOtherTakesOverFromAKilledLeader() throws Exception {
        basin.gauges.sendBad(10);
        basin.gauges.correct();
        basin.assertSound();
        basin.gauges.takeBack();
        basin.assertSound();
        basin.gauges.sendBad(10);
        basin.gauges.sendMonth();
        basin.assertSound();
        basin.gauges.withdraw();
        basin.assertSound();
        Child leader = leader();
        assertThat(other(leader).err()).contains("stands by");

        sendMonthAndAwait(Topic.FORWARD, 0);
        assertThat(leader.kill()).isTrue();

        awaitTakeover("Killed");
        basin.gauges.sendBad(10);
        basin.gauges.sendMonth();
        basin.assertSound();
        basin.verifyKept();
    }

    @Test
    void aForecastIsTakenUpByTheRollerThatStoodBy(@TempDir Path folder) throws Exception {
        int editions = basin.editions().size();
        String start = basin.editions().get(editions - 1).key().getStartDate();
        Path forecast = Files.writeString(folder.resolve("dry.csv"), "hydro_id,date,value_m3s\n1," + start + ",150\n");
        assertThat(leader().kill()).isTrue();

        Outcome.of("send", Gauges.STUDY, forecast, "--forecast", basin.site.flags())
                .succeeded();

        await().atMost(Duration.ofMinutes(1)).until(() -> basin.editions().size() > editions);
        assertThat(basin.editions().get(editions).value().getChanges()).containsExactly("forecast");
    }

    /** It is frozen just after it has noted its run, or in the midst of it. Nobody keeps that run when it wakes. */
    @ParameterizedTest
    @CsvSource({"rollers, 1, false", "forward, 0, true"})
    void aLeaderThatWakesAfterItWasReplacedLeavesNothingBehind(String frozenAtTopic, int offsets, boolean abandoned)
            throws Exception {
        Child leader = leader();
        sendMonthAndAwait(
                Topic.known()
                        .filter(topic -> topic.name().equals(frozenAtTopic))
                        .findFirst()
                        .orElseThrow(),
                offsets);
        leader.signal("STOP");
        if (abandoned) {
            basin.gauges.correct();
        }
        basin.gauges.sendBad(5);
        awaitTakeover("Froze");
        for (int month = 0; month < 2; month++) {
            basin.gauges.sendMonth();
            basin.assertSound();
        }

        leader.signal("CONT");

        leader.awaitWhileAlive(() -> leader.out().contains(basin.gauges.newestRun()));
        // Only an edition makes the leader look for runs to delete.
        basin.gauges.sendMonth();
        basin.assertSound();
        basin.verifyKept();
    }

    private void sendMonthAndAwait(Topic<?, ?> topic, int offsets) throws Exception {
        long written = basin.written(topic) + offsets;
        basin.gauges.sendMonth();
        basin.awaitWrite(topic, written);
    }

    private void awaitTakeover(String fault) throws Exception {
        long start = System.nanoTime();
        String work = basin.workLeft().orElse("idle");
        basin.awaitEdition();
        System.out.printf(
                Locale.ROOT,
                "%s the leader while %s: the other listed the edition %.1f s later%n",
                fault,
                work,
                (System.nanoTime() - start) / 1e9);
        basin.assertSound();
    }

    /** The one that says that it published the newest edition. */
    private Child leader() {
        List<ListedEdition> editions = basin.editions();
        ListedEdition newest = editions.get(editions.size() - 1);
        String line = "revision " + newest.key().getRevision() + ", of basin: run " + newest.run() + ", published";
        await().atMost(Duration.ofSeconds(10)).until(() -> saying(line).count() == 1);
        return saying(line).findFirst().orElseThrow();
    }

    private Stream<Child> saying(String line) {
        return rollers.stream().filter(roller -> roller.out().contains(line));
    }

    private Child other(Child roller) {
        return rollers.get(1 - rollers.indexOf(roller));
    }
}
