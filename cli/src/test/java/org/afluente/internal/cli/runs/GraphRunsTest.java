package org.afluente.internal.cli.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.afluente.consumer.Afluente;
import org.afluente.consumer.Block;
import org.afluente.consumer.Branch;
import org.afluente.consumer.Node;
import org.afluente.consumer.Phase;
import org.afluente.consumer.Run;
import org.afluente.internal.fit.GraphCase;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.testkit.TestCluster;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Policy graphs, and the decks that the bridge converts, as their users meet them. */
class GraphRunsTest {
    @TempDir
    static Path dataDir;

    private static Shell shell;

    @TempDir
    Path folder;

    @BeforeAll
    static void sharePrefix() {
        shell = new Shell(dataDir);
    }

    private static void publishAndRead(Path study, Consumer<Run> solver) {
        String id = shell.onCluster("run", study, "--json")
                .json()
                .at("/published/run")
                .asText();
        shell.onCluster("verify", study).succeeded();
        TestCluster cluster = TestCluster.shared();
        try (Afluente afluente = Afluente.connect(Map.of(
                        "bootstrap.servers",
                        cluster.bootstrapServers(),
                        "schema.registry.url",
                        cluster.registryUrl(),
                        Afluente.PREFIX,
                        shell.prefix()));
                Run run = afluente.open(id)) {
            solver.accept(run);
        }
    }

    @Test
    void solverFindsATreesPathsAndEachNodesOwnBranches() {
        publishAndRead(GraphCase.tree(folder).directory(), run -> {
            Block passes = run.block(1);
            assertThat(run.hasGraph()).isTrue();
            assertThat(run.iterationLimit()).isEqualTo(500);
            assertThat(passes.nodes()).isDeepEqualTo(new long[][] {{50, -1, 30}, {50, -1, 31}, {50, 7, 2}, {50, 7, 3}});
            assertThat(passes.probabilities()).containsExactly(new double[] {0.2, 0.2, 0.15, 0.45}, within(1e-15));
            assertThat(run.forward(Phase.SIMULATION, 0, 2, 1).node()).hasValue(7);
            assertThat(run.forward(Phase.SIMULATION, 0, 2, 1).probability()).hasValue(0.15);

            assertThat(run.branches(7))
                    .extracting(Branch::node, Branch::probability)
                    .containsExactly(tuple(2L, 0.25), tuple(3L, 0.75));
            double[] noise = {
                passes.noise()[2][0][0],
                passes.noise()[2][1][0],
                run.branches(7).get(1).noise()[0]
            };
            assertThat(run.model().get(0).realise(noise)).containsExactly(new double[] {110, 130, 150}, within(1e-12));
            assertThat(run.branches(30)).isEmpty();
            assertThatThrownBy(() -> run.branches(8)).hasMessageContaining("has no node 8");

            assertThat(run.nodes(2))
                    .extracting(node -> tuple(
                            node.label(),
                            node.parent().getAsLong(),
                            node.scenarioId().getAsInt(),
                            node.inflowsM3s()[0]))
                    .containsExactly(
                            tuple("=n2", 7L, 2, 120.0),
                            tuple("=n3", 7L, 3, 150.0),
                            tuple("=n30", -1L, 0, 60.0),
                            tuple("=n31", -1L, 1, 90.0));
        });
    }

    @Test
    void latticesBranchesAreItsChildrenTimesTheirOpenings() {
        publishAndRead(GraphCase.lattice(folder).directory(), run -> {
            List<Branch> branches = run.branches(21);

            assertThat(branches).extracting(Branch::node).containsExactly(30L, 30L, 30L, 31L, 31L, 31L);
            assertThat(branches.get(1).probability()).isCloseTo(0.4 / 3, within(1e-15));
            assertThat(branches.get(4).probability()).isCloseTo(0.6 / 3, within(1e-15));
            assertThat(branches.get(4).noise()).isEqualTo(run.openings(2).get(1).noise());
            assertThat(run.block(0).probabilities()).containsOnly(0.125);
            Node joined = run.nodes(2).iterator().next();
            assertThat(joined.parent()).isEmpty();
            assertThat(joined.edges()).containsExactly(Map.entry(20L, 0.9), Map.entry(21L, 0.4));
        });
    }

    @Test
    void graphHasAReportAndNoEditions() throws IOException {
        Path study = GraphCase.fan(folder.resolve("fan")).directory();
        Path measured = Files.writeString(
                folder.resolve("january.csv"), "hydro_id,start_date,end_date,value_m3s\n0,2025-01-01,2025-02-01,99\n");

        Shell.alone("report", study, "--out", folder.resolve("report.html")).succeeded();
        Shell.Outcome refused = Shell.alone("check", study, "--measured", measured);

        assertThat(refused.exitCode()).isEqualTo(2);
        assertThat(refused.err()).contains("has no editions");
    }

    @Test
    void decompDeckIsAFanOfItsOwnValuesWithNothingToWarnOf() {
        Path deck = SharedData.path("data/converted/decomp-deck");
        publishAndRead(deck, run -> {
            assertThat(run.block(1).probabilities()).containsExactly(0.5, 0.5);
            assertThat(run.nodes(5)).extracting(Node::label).containsExactly("fan-0", "fan-1");
            assertThat(run.nodes(0).iterator().next().inflowsM3s()).hasSize(165);
        });

        assertThat(shell.onCluster("replay", "--topic", "validation")
                        .succeeded()
                        .out())
                .contains("\"max\":23317.0")
                .doesNotContain("extreme_noise");
        assertThat(Shell.alone("report", deck, "--out", folder.resolve("deck.html"))
                        .succeeded()
                        .out())
                .doesNotContain("opening tree is too");
        assertThat(Shell.alone("check", deck).succeeded().out())
                .contains("Validation  ok", "500 iterations of 2 enumerated paths");
    }
}
