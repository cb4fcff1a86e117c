package org.afluente.internal.cli.runs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.producer.Eraser;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
    @TempDir
    static Path dataDir;

    private static Shell shell;
    private static Shell.Outcome summary;
    private static String run;

    @BeforeAll
    static void runTheExample() {
        shell = new Shell(dataDir);
        summary = shell.onCluster("run", Shell.BASIN).succeeded();
        run = shell.onCluster("runs", "--json").json().at("/0/run").asText();
    }

    @Test
    void summarySaysWhatWentWhereAndItsNextCommandWorks() {
        // 5 iterations of 20 passes and 64 simulated scenarios, over 24 stages.
        assertThat(summary.out())
                .contains("Run " + run, "Validation: ")
                .containsPattern(shell.prefix() + "\\.forward +3,936");
        String next = summary.out()
                .substring(summary.out().indexOf("afluente replay") + "afluente ".length())
                .strip();

        assertThat(Shell.alone(List.of(next.split(" "))).succeeded().lines()).hasSize(3);
        assertThat(shell.onCluster("run", Shell.BASIN).out()).contains("nothing new");
        assertThat(shell.onCluster("runs").out()).containsPattern(run + " +complete .* basin");
    }

    @Test
    void replayFiltersByEveryPartOfTheKey() {
        Shell.Outcome replay = shell.onCluster(
                "replay",
                run.substring(0, 5),
                "--phase",
                "training",
                "--iterations",
                "2,5-",
                "--scenarios",
                "19",
                "--stages",
                "0,22-23");

        assertThat(replay.succeeded().lines())
                .map(line -> line.at("/key/iteration") + " " + line.at("/key/scenario") + " "
                        + line.at("/key/stage_position"))
                .containsExactly("2 19 0", "2 19 22", "2 19 23", "5 19 0", "5 19 22", "5 19 23");
        assertThat(replay.out().lines()).hasSize(6).allMatch(line -> line.startsWith("{\"topic\":\"forward\""));
        assertThat(shell.onCluster("replay", "--iterations", "6").succeeded().err())
                .contains("No record of forward matches");
    }

    @Test
    void replayEndsOnEveryTransactionalTopic() {
        Map<String, Long> counts = shell
                .onCluster(
                        "replay",
                        "--topic",
                        KeyFilter.namesOf(Topic.ALL.stream()).replace(" ", ""))
                .succeeded()
                .lines()
                .stream()
                .collect(Collectors.groupingBy(line -> line.get("topic").asText(), Collectors.counting()));

        assertThat(counts)
                .containsAllEntriesOf(Map.of(
                        "models",
                        4L,
                        "openings",
                        480L,
                        "forward",
                        3_936L,
                        "observations",
                        64L * 4,
                        "inverted",
                        64L * 24,
                        "validation",
                        64L));
    }

    @Test
    void followingEndsWithTheRunOrWhenThePipeCloses() {
        Writer closed = new Writer() {
            @Override
            public void write(char[] text, int from, int length) throws IOException {
                throw new IOException("Broken pipe");
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };

        assertThat(shell.onCluster("replay", "--topic", "openings", "--follow")
                        .succeeded()
                        .lines())
                .hasSize(480);
        assertThat(shell.onClusterInto(closed, "replay", "--topic", "inverted", "--follow")
                        .succeeded()
                        .err())
                .isEmpty();
    }

    @Test
    void rateHoldsRecordsBack() {
        long start = System.nanoTime();

        assertThat(shell.onCluster("replay", "--rate", "10", "--limit", "11")
                        .succeeded()
                        .lines())
                .hasSize(11);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(950));
    }

    @Test
    void verifySaysWhatChangedSinceTheRun() {
        assertThat(shell.onCluster("verify", Shell.BASIN, "--json")
                        .json()
                        .get("status")
                        .asText())
                .isEqualTo("identical");

        Shell.Outcome otherFlags = shell.onCluster("verify", Shell.BASIN, "--values");

        assertThat(otherFlags.exitCode()).isEqualTo(1);
        assertThat(otherFlags.err()).contains(run, "another choice of --values");
    }

    @Test
    void shardedRunIsIncompleteUntilItsLastShardAndDeleteAsksFirst(@TempDir Path folder) {
        Shell own = new Shell(dataDir);
        Path study = SharedData.path("data/cobre-0.5.1-cases/4ree");

        assertThat(own.onCluster("publish", study, "--shard", "1/2", "--json")
                        .json()
                        .get("status")
                        .asText())
                .isEqualTo("incomplete");
        assertThat(own.onCluster("runs").out()).containsPattern("incomplete \\d+%");
        assertThat(own.onCluster("export", "--out", folder.resolve("out")).err())
                .contains("is incomplete");
        assertThat(folder).isEmptyDirectory();
        assertThat(own.onCluster("replay", "--topic", "openings").succeeded().err())
                .contains("is incomplete");
        assertThat(own.onCluster("publish", study, "--shard", "2/2").succeeded().out())
                .contains("Status:     complete");

        assertThat(deleteAnswering(own, "").exitCode()).isEqualTo(2);
        assertThat(deleteAnswering(own, "yes\n").exitCode()).isEqualTo(1);
        own.onCluster("verify", study).succeeded();
        assertThat(deleteAnswering(own, own.prefix() + "\n").succeeded().out()).contains("Deleted 12 topics");
        assertThat(own.onCluster("runs", "--json").json()).isEmpty();
        assertThat(own.onCluster("delete", "--yes").succeeded().out()).contains("Nothing to delete");
    }

    @Test
    void runsOfOneStudyAreToldApartAndOneIsDeleted(@TempDir Path folder) {
        Shell own = new Shell(folder);
        String first =
                own.onCluster("run", Shell.BASIN, "--json").json().get("run").asText();
        List<Object> reseeded = List.of(Shell.BASIN, "--set", "training.tree_seed=77");
        String second =
                own.onCluster("run", reseeded, "--json").json().get("run").asText();

        JsonNode newest = own.onCluster("runs", "--limit", 1, "--study", "basin", "--json")
                .json();
        assertThat(newest).hasSize(1);
        assertThat(newest.get(0).get("run").asText()).isEqualTo(second);
        assertThat(newest.get(0).get("differs_in")).hasToString("{\"tree_seed\":77}");
        assertThat(own.onCluster("runs").out()).contains(first, "basin  tree_seed=77");
        assertThat(own.onCluster("runs", "--study", "delta").err()).contains("No run is of the study delta");

        assertThat(own.onCluster("delete", "", "--yes").exitCode()).isEqualTo(2);
        assertThat(deleteAnswering(own, own.prefix() + "\n", second).exitCode()).isEqualTo(1);
        assertThat(deleteAnswering(own, second + "\n", second.substring(0, 6))
                        .succeeded()
                        .out())
                .contains("Deleted run " + second, ".forward, behind run " + first);
        assertThat(own.onCluster("runs").out()).contains(first).doesNotContain(second);
        // The setting is no part of the run's id.
        own.onCluster("verify", Shell.BASIN, "--set", "estimation.min_observations_per_season=10")
                .succeeded();
        own.onCluster("run", reseeded).succeeded();
        own.onCluster("verify", reseeded).succeeded();

        try (ClusterClients clients = new ClusterClients(own.connection())) {
            Eraser.erase(clients, List.of(clients.name(Topic.RUNS)));
        }
        assertThat(own.onCluster("runs").err())
                .contains(first, "manifest is gone")
                .doesNotContain("No runs");
        assertThat(own.onCluster("publish", Shell.BASIN).out()).contains("nothing new");
        own.onCluster("verify", Shell.BASIN).succeeded();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            run nowhere                        | nowhere
            run BASIN --out o --format xlsx    | --format
            run BASIN --threads 0              | --threads
            publish BASIN --shard 0/2          | no shard 0 of 2
            publish BASIN --shard 3            | I/N
            replay examples/basin              | not a run id
            replay --topic afluente.forward    | without the prefix
            replay --stages 5-2                | runs backwards
            replay --stages 1,,2               | not a number
            replay --phase warm                | training or simulation
            replay --topic openings --phase training | have no phase
            replay --rate 0                    | --rate
            export                             | --out
            runs --limit 0                     | --limit
            delete examples/basin              | not a run id
            """)
    void badInputFailsBeforeAClusterStarts(String command, String cause, @TempDir Path folder) {
        List<String> words = Stream.of(command.split(" "))
                .map(word -> word.replace("BASIN", Shell.BASIN.toString()))
                .toList();

        Shell.Outcome outcome = Shell.alone(words, "--data-dir", folder.resolve("data"));

        assertThat(outcome.exitCode()).isEqualTo(2);
        assertThat(outcome.err()).contains(cause).doesNotContain("Exception");
        assertThat(folder).isEmptyDirectory();
    }

    private static Shell.Outcome deleteAnswering(Shell shell, String answer, String... run) {
        InputStream keyboard = System.in;
        System.setIn(new ByteArrayInputStream(answer.getBytes(StandardCharsets.UTF_8)));
        try {
            return shell.onCluster("delete", List.of(run));
        } finally {
            System.setIn(keyboard);
        }
    }
}
