package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.afluente.avro.ObservationKey;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.streams.state.TrajectoryProgress;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.TopologyDescription;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * state-v1.txt is the state as the first release wrote it, and state-v3.txt has the entries that a deletion adds. Never
 * regenerate them: a new format gets a file of its own.
 */
class StoredFormatTest {
    private static final HexFormat HEX = HexFormat.of();

    private Bench bench;

    @BeforeEach
    void start(@TempDir Path folder) {
        bench = new Bench(folder, StateRetention.DEFAULT);
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    private static List<String> fixture(String name) throws IOException {
        try (InputStream in = StoredFormatTest.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
        }
    }

    private void restore(String name) throws IOException {
        for (String entry : fixture(name)) {
            String[] parts = entry.split(" ");
            bench.driver
                    .<Bytes, byte[]>getKeyValueStore(parts[0])
                    .put(Bytes.wrap(HEX.parseHex(parts[1])), HEX.parseHex(parts[2]));
        }
    }

    private static ObservationKey load(String source) {
        return new ObservationKey(Basin.RUN, "load", source, -2, 1);
    }

    @Test
    void theFirstReleasesStateGoesOnWhereItStopped() throws IOException {
        restore("state-v1.txt");
        bench.publish(Basin.simple());

        bench.observe(7, 0, 64, 40);
        bench.observe(load("done"), 0, 500, 550, 600);
        assertThat(bench.rejectedCodes()).isEmpty();
        bench.observe(9, 0, 25);
        bench.observe(load("done"), 2, 601);
        bench.observe(load("old"), 0, 500);

        assertThat(bench.noise()).containsExactly(List.of(-1.0, -2.0), List.of(5.0, 0.0));
        assertThat(bench.read(Topic.VALIDATION).get(0).value().getNoise().getMean())
                .isEqualTo(5.0 / 6);
        assertThat(bench.rejectedCodes()).containsExactly("conflict", "conflict", "trajectory_closed");
        bench.pass(Duration.ofDays(30));
        assertThat(bench.rejectedCodes()).containsExactly("unknown_run");
        assertThat(bench.stateKinds()).containsOnly("progress:c");
    }

    @Test
    void thisReleaseWritesTheSameBytes() throws IOException {
        bench.publish(Basin.simple());
        bench.observe(load("old"), 0, 500, 500, 500);
        bench.pass(Duration.ofDays(8));
        bench.observe(load("done"), 0, 500, 550, 600);
        bench.observe(9, 0, 24, 12, 20);
        bench.observe(7, 0, 64);
        bench.observe(7, 2, 40);
        bench.observe(new ObservationKey("ffffffffffffffff", "ncs", "early", 1, 4), 1, 0.5);

        assertThat(bench.state()).isEqualTo(fixture("state-v1.txt"));
    }

    @Test
    void aRunThatWasDeletedAddsTheEntriesOfVersionThree() throws IOException {
        bench.publish(Basin.simple());
        bench.observe(load("gone"), 0, 500);
        bench.publishAgain(Basin.simple(), 5);
        bench.observe(load("back"), 0, 550);
        bench.pass(Duration.ofSeconds(1));

        assertThat(bench.state()).isEqualTo(fixture("state-v3.txt"));
    }

    @Test
    void versionThreeGoesOnWhereItStopped() throws IOException {
        restore("state-v3.txt");
        bench.publishAgain(Basin.simple(), 5);

        bench.observe(load("back"), 0, 550, 600);
        bench.observe(load("gone"), 0, 450);
        assertThat(bench.noise()).containsExactly(List.of(2.0));
        bench.pass(Duration.ofSeconds(1));

        assertThat(bench.noise()).containsExactly(List.of(-1.0));
    }

    @Test
    void stateThatIsAheadOfTheManifestsWaitsForThem() throws IOException {
        bench.publish(Basin.simple());
        restore("state-v3.txt");

        bench.observe(load("back"), 1, 600);
        bench.pass(Duration.ofMinutes(1));
        assertThat(bench.noise()).isEmpty();
        bench.publishAgain(Basin.simple(), 5);
        bench.pass(Duration.ofSeconds(1));

        assertThat(bench.noise()).containsExactly(List.of(2.0));
    }

    @Test
    void tasksStoresAndInternalTopicsKeepTheirNames() {
        Map<Integer, List<String>> byTask = new TreeMap<>();
        for (TopologyDescription.Subtopology task : bench.topology.describe().subtopologies()) {
            byTask.put(
                    task.id(),
                    task.nodes().stream()
                            .flatMap(StoredFormatTest::storedNames)
                            .sorted()
                            .toList());
        }

        assertThat(byTask)
                .isEqualTo(Map.of(
                        0, List.of("afluente.observations"),
                        1, List.of("by-trajectory-repartition", "commit-hook", "lags", "progress", "stages")));
        assertThat(bench.topology.describe().globalStores().stream()
                        .flatMap(global -> global.processor().stores().stream()))
                .containsExactlyInAnyOrder("runs", "models");
        bench.observe(7, 0, 64);
        assertThat(bench.driver.producedTopicNames())
                .contains("afluente.invert-by-trajectory-repartition", "afluente.invert-progress-changelog");
    }

    private static Stream<String> storedNames(TopologyDescription.Node node) {
        if (node instanceof TopologyDescription.Source source) {
            return source.topicSet().stream();
        }
        return node instanceof TopologyDescription.Processor processor ? processor.stores().stream() : Stream.empty();
    }

    @Test
    void stateFromALaterReleaseIsRefusedRatherThanMisread() {
        assertThatThrownBy(() -> TrajectoryProgress.decode(new byte[] {2, 0, 0}))
                .hasMessageContaining("later release");
    }
}
