package org.afluente.internal.cli.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.afluente.consumer.Affine;
import org.afluente.consumer.Afluente;
import org.afluente.consumer.Equation;
import org.afluente.consumer.Forward;
import org.afluente.consumer.Phase;
import org.afluente.consumer.Run;
import org.afluente.internal.fit.GraphCase;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.testkit.TestCluster;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes through Kafka and the topology comes out as the same bytes that {@code generate} writes without them. */
class SameTablesTest {
    private static final String MULTIPLICATIVE = "--set=estimation.noise=multiplicative";
    private static final String FLOWS = "--set=estimation.correlation=flows";

    @TempDir
    static Path dataDir;

    private static Shell shell;

    @TempDir
    Path folder;

    @BeforeAll
    static void sharePrefix() {
        shell = new Shell(dataDir);
    }

    @Test
    void basinAsParquetAndAgainFromKafkaAlone() throws IOException {
        String run = assertSameTables(Shell.BASIN, 2, "parquet");

        shell.onCluster("export", run, "--out", folder.resolve("exported")).succeeded();

        assertSameFiles(folder.resolve("exported"), folder.resolve("generated"));
    }

    @Test
    void everyMethodWithTheCompleteTreeAndBackwardSamples() throws IOException {
        Path study = Variants.withMethods(
                folder.resolve("case"), "lhs", "qmc_sobol", "qmc_halton", "historical_residuals", "selective", "saa");

        assertSameTables(study, 2, "csv", "--complete-tree", "--backward-samples", "4", "--exhaustive", "--values");

        assertThat(Files.readAllLines(folder.resolve("streamed/tree_nodes.csv")))
                .hasSize(1 + 3 + 9 + 27 + 81 + 243 + 729);
    }

    @Test
    void externalScenariosOfAllClassesWithValues() throws IOException {
        List<String> flags = new ArrayList<>(List.of("--values"));
        for (String entityClass : List.of("inflow", "load", "ncs")) {
            flags.add("--set=simulation.scenario_source." + entityClass + ".scheme=external");
        }

        assertSameTables(Variants.external(folder.resolve("case")), 1, "csv", flags.toArray());

        assertThat(folder.resolve("streamed/inverted_noise.csv"))
                .content()
                .contains("inflow,external,5,", "load,external,5,", "ncs,external,5,");
    }

    @Test
    void treeOfExternalScenariosKeepsItsIdsLabelsAndEdges() throws IOException {
        assertSameTables(GraphCase.tree(folder.resolve("case")).directory(), 2, "csv", "--values");

        assertThat(Files.readAllLines(folder.resolve("streamed/tree_nodes.csv")))
                .startsWith(
                        "node_id,parent_id,stage_id,opening_index,probability,edge_probability,scenario_id,label",
                        "50,-1,0,0,1.0,1.0,0,'=n50",
                        "-1,50,1,0,0.4,0.4,0,'=n-1",
                        "7,50,1,1,0.6,0.6,1,'=n7",
                        "2,7,2,0,0.15,0.25,2,'=n2");
        assertThat(Files.readAllLines(folder.resolve("streamed/forward_nodes.csv")))
                .hasSize(1 + 2 * 4 * 3)
                .contains("training,1,1,2,31,0.2");
        assertThat(folder.resolve("streamed/manifest.json"))
                .content()
                .containsPattern("format_version\\W+5")
                .containsPattern("iteration_limit\\W+500");
    }

    @Test
    void matchedLatticeAlsoFromKafkaAlone() throws IOException {
        String run = assertSameTables(
                GraphCase.lattice(folder.resolve("case")).directory(),
                1,
                "csv",
                "--values",
                "--set=sampling.matched=true");
        shell.onCluster("export", run, "--out", folder.resolve("exported"), "--format", "csv")
                .succeeded();

        assertSameFiles(folder.resolve("exported"), folder.resolve("generated"));
        assertThat(folder.resolve("exported/tree_node_values.csv")).doesNotExist();
        assertThat(Files.readAllLines(folder.resolve("exported/tree_nodes.csv")))
                .hasSize(1 + 7)
                .contains("30,20,2,-1,0.55,0.9,-1,'=n30", "30,21,2,-1,0.55,0.4,-1,'=n30");
    }

    @Test
    void weeklyStagesWithAnAnnualTermOutOfSample() throws IOException {
        assertSameTables(
                Variants.weekly(folder.resolve("case")),
                1,
                "csv",
                "--values",
                "--set=estimation.order_selection=pacf_annual",
                "--set=training.scenario_source.inflow.scheme=out_of_sample");
    }

    @ParameterizedTest
    @CsvSource({"multiplicative, 2", "calibrated, 3"})
    void skewedNoiseWithEveryMethodAndItsOwnTables(String law, int format) throws IOException {
        Path study = Variants.withMethods(
                folder.resolve("case"), "lhs", "qmc_sobol", "qmc_halton", "historical_residuals", "selective", "saa");

        String run = assertSameTables(
                study,
                2,
                "csv",
                "--complete-tree",
                "--values",
                "--set=estimation.noise=" + law,
                FLOWS,
                "--set=estimation.order_selection=pacf_annual");

        Path exported = folder.resolve("exported");
        shell.onCluster("export", run, "--out", exported, "--format", "csv").succeeded();
        assertSameFiles(exported, folder.resolve("generated"));
        assertThat(exported.toFile().list())
                .contains(law + "_openings.csv", law + "_model.csv", law + "_coefficients.csv")
                .doesNotContain("noise_openings.csv", "inflow_ar_coefficients.csv", "inflow_annual_component.csv");
        assertThat(Files.readAllLines(exported.resolve("external_inflow_scenarios.csv")))
                .startsWith("stage_id,scenario_id,hydro_id,value_m3s")
                .hasSize(1 + 6 * 64 * 4);
        Shell.Outcome refused = shell.onCluster("export", run, "--out", exported, "--only", "noise_openings");
        assertThat(refused.exitCode()).isEqualTo(2);
        assertThat(refused.err()).contains("estimation.noise=normal", "Cobre");
        assertRowsGiveThePublishedInflows(run, format);
    }

    @Test
    void multiplicativeNoiseOnExternalScenarios() throws IOException {
        assertSameTables(
                Variants.external(folder.resolve("case")),
                1,
                "csv",
                "--values",
                "--complete-tree",
                MULTIPLICATIVE,
                "--set=training.scenario_source.inflow.scheme=external");
    }

    @Test
    void thinFactorWithEveryMethodAlsoFromKafkaAlone() throws IOException {
        Path study = Variants.withMethods(
                folder.resolve("case"), "lhs", "qmc_sobol", "qmc_halton", "historical_residuals", "selective", "saa");
        String run =
                assertSameTables(study, 2, "csv", "--values", MULTIPLICATIVE, FLOWS, "--set=estimation.factor=thin");

        Path exported = folder.resolve("exported");
        shell.onCluster("export", run, "--out", exported, "--format", "csv").succeeded();

        assertSameFiles(exported, folder.resolve("generated"));
        assertThat(exported.toFile().list())
                .contains("correlation_factor.csv", "correlation_schedule.csv")
                .doesNotContain("correlation.json");
        assertThat(Files.readAllLines(exported.resolve("correlation_schedule.csv")))
                .hasSize(1 + 6)
                .startsWith("stage_id,profile");
        assertThat(exported.resolve("manifest.json")).content().containsPattern("factor\\W+thin");
        assertRowsGiveThePublishedInflows(run, 6);
    }

    @Test
    void correlationOfFlowsAloneStaysInTheFirstFormat() throws IOException {
        String run = assertSameTables(
                Variants.withMethods(folder.resolve("case"), "saa", "lhs"), 1, "csv", "--values", FLOWS);

        assertThat(folder.resolve("streamed/noise_openings.csv")).exists();
        assertThat(folder.resolve("streamed/manifest.json")).content().contains("\"flows\"");
        assertRowsGiveThePublishedInflows(run, 1);
    }

    private static void assertRowsGiveThePublishedInflows(String id, int format) {
        TestCluster cluster = TestCluster.shared();
        try (Afluente afluente = Afluente.connect(Map.of(
                        "bootstrap.servers",
                        cluster.bootstrapServers(),
                        "schema.registry.url",
                        cluster.registryUrl(),
                        Afluente.PREFIX,
                        shell.prefix()));
                Run run = afluente.open(id)) {
            Equation hydro = run.model().get(0);
            double[] lags = hydro.initialLags();
            for (int stage = 0; stage < run.stageCount(); stage++) {
                Forward vector = run.forward(Phase.TRAINING, 1, 0, stage);
                Affine row = hydro.affine(stage, vector.noise()[0]);
                double inflow = row.constant();
                for (int lag = lags.length - 1; lag >= 0; lag--) {
                    inflow += row.coefficients()[lag] * lags[lag];
                    lags[lag] = lag == 0 ? inflow : lags[lag - 1];
                }
                assertThat(inflow).isCloseTo(vector.inflowsM3s()[0], within(1e-9));
            }
            assertThat(hydro.isMultiplicative()).isEqualTo(format > 1);
            assertThat(run.manifest().getFormat()).isEqualTo(format);
            if (format > 1) {
                assertThatThrownBy(() -> hydro.sigma(0)).hasMessageContaining("affine");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1dtoy, 1",
        "4ree, 2",
        "d12-par-annual, 1",
        "d14-block-factors, 2",
        "d15-non-controllable-source, 1",
        "d16-par1-lag-shift, 2",
        "d19-multi-hydro-par, 1",
        "d26-estimated-par2, 2",
        "d28-decomp-weekly-monthly, 1",
        "d29-weekly-par-noise-sharing, 2",
        "d30-multi-resolution-monthly-quarterly, 1"
    })
    void cobresCase(String name, int threads) throws IOException {
        assertSameTables(SharedData.path("data/cobre-0.5.1-cases/" + name), threads, "csv", "--values");
    }

    /** Publishes on one or two threads and generates on the other number. Returns the run's id. */
    private String assertSameTables(Path study, int threads, String format, Object... flags) throws IOException {
        JsonNode summary = shell.onCluster(
                        "run",
                        study,
                        List.of(flags),
                        "--threads",
                        threads,
                        "--out",
                        folder.resolve("streamed"),
                        "--format",
                        format,
                        "--json")
                .json();
        Shell.alone(
                        "generate",
                        study,
                        List.of(flags),
                        "--threads",
                        3 - threads,
                        "--out",
                        folder.resolve("generated"),
                        "--format",
                        format)
                .succeeded();

        assertThat(summary.at("/published/records").asLong()).isPositive();
        assertSameFiles(folder.resolve("streamed"), folder.resolve("generated"));
        shell.onCluster("verify", study, List.of(flags)).succeeded();
        return summary.at("/published/run").asText();
    }

    private static void assertSameFiles(Path actual, Path expected) {
        String[] names = expected.toFile().list();
        assertThat(actual.toFile().list())
                .containsExactlyInAnyOrder(names)
                .contains("manifest.json", "validation.json")
                .anyMatch(name -> name.contains("_openings."));
        for (String name : names) {
            assertThat(actual.resolve(name)).hasSameBinaryContentAs(expected.resolve(name));
        }
    }
}
