package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.streams.state.StateRetention;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands make of trajectories that another program sent, also across the deletion of their run. */
class LiveTrajectoriesTest {
    private static final Variant VARIANT = new Variant(1, 2);
    private static final String RUN = VARIANT.study().description().id();

    @TempDir
    Path folder;

    private final Site site = Site.shared();
    private InversionService topology;

    @BeforeEach
    void publish() {
        startTopology();
        site.call("publish", VARIANT).succeeded();
    }

    @AfterEach
    void stop() {
        topology.close();
    }

    private void startTopology() {
        topology = InversionService.start(
                site.connection(),
                folder.resolve("state"),
                new InversionService.Options(1, StateRetention.DEFAULT, warning -> {}, 1));
    }

    private void sendAndAwait(String source, int stages) {
        LiveFeed.send(
                site,
                RUN,
                source,
                7,
                0,
                IntStream.range(0, stages).mapToDouble(stage -> 100 + stage).toArray());
        try (Audit audit = new Audit(site)) {
            await().atMost(Child.PATIENCE)
                    .pollInSameThread()
                    .until(() -> audit.committed("inverted", RUN, Audit.text(source.getBytes(StandardCharsets.UTF_8)))
                                    .size()
                            == stages);
        }
    }

    private Outcome command(Object... words) {
        return Outcome.of(List.of(words), site.flags()).succeeded();
    }

    private static List<Integer> stages(Outcome replay) {
        return replay.out()
                .lines()
                .map(line -> new Outcome(0, line, "")
                        .json()
                        .at("/key/stage_position")
                        .asInt())
                .toList();
    }

    @Test
    void replayAndExportGiveThemWholeAndInOrder() throws Exception {
        String source = "=S\u00e3o \"Jo\u00e3o\", 2";
        sendAndAwait(source, Variant.STAGES);

        List<Integer> inOrder = IntStream.range(0, (Variant.WINDOWS + 1) * Variant.STAGES)
                .mapToObj(index -> index % Variant.STAGES)
                .toList();
        assertThat(stages(command("replay", "--topic", "inverted"))).isEqualTo(inOrder);
        assertThat(stages(command("replay", "--topic", "inverted", "--follow", "--limit", inOrder.size())))
                .isEqualTo(inOrder);

        Path table = folder.resolve("out/inverted_noise.csv");
        List<Object> export = List.of("export", "--out", table.getParent(), "--format", "csv");
        assertThat(command(export.toArray()).err()).contains("1 live trajectory is left out", "--live");
        List<String> own = Files.readAllLines(table);
        assertThat(Outcome.of(export, "--live", site.flags()).succeeded().err()).doesNotContain("left out");
        assertThat(Files.readAllLines(table))
                .startsWith(own.toArray(String[]::new))
                .hasSize(own.size() + Variant.STAGES * Variant.HYDROS)
                .element(own.size())
                .asString()
                .startsWith("inflow,\"'=S\u00e3o \"\"Jo\u00e3o\"\", 2\",7,0,1,100.0,");
    }

    @Test
    void stagesThatAreGoneAreNamed() throws Exception {
        sendAndAwait("gauge", 3);
        try (ClusterClients clients = new ClusterClients(site.connection())) {
            Map<TopicPartition, Long> ends = clients.endOffsets(Topic.INVERTED);
            ends.keySet().removeIf(partition -> partition.partition() != 1);
            clients.topicAdmin().deleteRecords(ends);
        }
        Outcome all = Outcome.of("replay", "--topic", "inverted", site.flags());
        assertThat(all.status()).isEqualTo(1);
        assertThat(stages(all)).containsExactly(0, 2);

        Outcome replay = command("replay", "--topic", "inverted", "--scenarios", 7);

        assertThat(stages(replay)).containsExactly(0, 2);
        assertThat(replay.err()).contains("stages are gone", "scenario 7 of source 'gauge'");
        site.call("publish", VARIANT).succeeded();
        assertThat(command("export", "--out", folder.resolve("out"), "--live").err())
                .contains("stages are gone");
    }

    @Test
    void deletedRunStopsWaitingAndItsTrajectoryCanBeSentAgain() {
        sendAndAwait("gauge", 3);
        assertThat(command("waiting").out()).contains(RUN);
        topology.close();

        command("delete", RUN, "--yes");
        assertThat(command("waiting").out()).doesNotContain(RUN);
        site.call("publish", VARIANT).succeeded();
        assertThat(command("waiting").out()).doesNotContain(RUN);
        startTopology();

        assertThat(command("replay", "--topic", "inverted", "--scenarios", 7).out())
                .isEmpty();
        sendAndAwait("gauge", 4);
        assertThat(command("waiting", "--json").json().at("/0/stage_position").asInt())
                .isEqualTo(4);
    }

    @Test
    void topologyThatMissedTheTombstonesDoesNotInvertForARunThatIsGone() throws Exception {
        sendAndAwait("gauge", 3);
        site.call("publish", new Variant(2, 2)).succeeded();
        topology.close();
        // What compaction leaves of a deleted run's manifest once the tombstone has had its time: nothing.
        try (ClusterClients clients = new ClusterClients(site.connection());
                Audit audit = new Audit(site)) {
            var runs = new ConfigResource(ConfigResource.Type.TOPIC, clients.name(Topic.RUNS));
            var policy =
                    new AlterConfigOp(new ConfigEntry("cleanup.policy", "compact,delete"), AlterConfigOp.OpType.SET);
            clients.topicAdmin()
                    .admin()
                    .incrementalAlterConfigs(Map.of(runs, List.of(policy)))
                    .all()
                    .get();
            long after = audit.committed("runs", RUN).get(1).offset() + 1;
            await().ignoreExceptions()
                    .pollInSameThread()
                    .untilAsserted(() ->
                            clients.topicAdmin().deleteRecords(Map.of(new TopicPartition(runs.name(), 0), after)));
        }
        startTopology();

        LiveFeed.send(site, RUN, "gauge", 7, 3, 100);

        await().atMost(Duration.ofMinutes(1))
                .pollInSameThread()
                .untilAsserted(() -> assertThat(command("waiting", "--json")
                                .json()
                                .at("/0/bytes")
                                .asInt())
                        .isPositive());
        assertThat(command("waiting").out()).containsPattern(" 0 .* the run to be published");
        try (Audit audit = new Audit(site)) {
            assertThat(audit.committed("inverted", RUN, "gauge")).hasSize(3);
        }
    }
}
