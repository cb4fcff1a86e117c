package org.afluente.internal.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.fit.GraphCase;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.model.validation.ValidationTally;
import org.afluente.internal.study.OfflineRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected paths and inflows are those of Cobre 0.18 and Novomodelo 0.23.2, or the values that the case states. */
class PolicyGraphTest {
    private static final RunOptions VALUES = new RunOptions(true, false, false, 0);
    private static final String SAMPLED_8 = "simulation.selection={\"method\":\"sampled\",\"num_scenarios\":8}";

    @TempDir
    Path folder;

    private record Pass(List<Long> nodes, double probability, double[] inflows, double[] noise) {}

    private static OfflineRun run(GraphCase study, String... overrides) {
        return new OfflineRun(Fit.study(new TestCase(study.directory()).read(overrides), VALUES, 2), 2);
    }

    private static List<Pass> passes(RunContent run, Phase phase) {
        List<Pass> passes = new ArrayList<>();
        run.forward(vector -> {
            if (vector.phase == phase) {
                if (vector.stage == 0) {
                    passes.add(new Pass(new ArrayList<>(), vector.probability, new double[3], new double[3]));
                }
                Pass pass = passes.get(passes.size() - 1);
                pass.nodes.add(vector.node);
                pass.inflows[vector.stage] = vector.values.inflowsM3s()[0];
                pass.noise[vector.stage] = vector.noise[0];
            }
        });
        return passes;
    }

    @Test
    void enumeratedPathsArePublishedOnceWithTheirProbabilities() {
        OfflineRun run = run(GraphCase.fan(folder));

        for (Phase phase : Phase.values()) {
            assertThat(passes(run, phase))
                    .extracting(Pass::inflows)
                    .containsExactly(
                            new double[] {110, 90, 60}, new double[] {110, 90, 100}, new double[] {110, 90, 150});
            assertThat(passes(run, phase)).extracting(Pass::probability).containsExactly(0.2, 0.5, 0.3);
        }
        assertThat(run.description().settings().iterations()).isEqualTo(500);
        assertThat(run.description().format()).isEqualTo(5);
        // A stored format: a study keeps its id in every later release.
        assertThat(run.description().id()).isEqualTo("e459cf9fec3fc21b");
        assertThat(ValidationTally.of(run).warnings()).isEmpty();
    }

    @Test
    void sampledSimulationWalksAsCobreDoesWhateverTheSeeds() {
        OfflineRun run = run(GraphCase.fan(folder), SAMPLED_8, "training.tree_seed=5");
        List<Pass> passes = passes(run, Phase.SIMULATION);

        assertThat(passes).extracting(pass -> pass.nodes.get(2)).containsExactly(4L, 3L, 4L, 3L, 4L, 3L, 2L, 3L);
        assertThat(passes)
                .extracting(pass -> pass.inflows[2])
                .containsExactly(150.0, 100.0, 150.0, 100.0, 150.0, 100.0, 60.0, 100.0);
        assertThat(passes).extracting(Pass::probability).containsOnly(0.125);
        assertThat(run.description().findings()).isEmpty();
    }

    @Test
    void treeIsWalkedDepthFirstAndInvertedOnEachPathsOwnLags() {
        OfflineRun run = run(GraphCase.tree(folder));
        List<Pass> passes = passes(run, Phase.TRAINING);

        assertThat(passes)
                .extracting(Pass::nodes)
                .containsExactly(
                        List.of(50L, -1L, 30L), List.of(50L, -1L, 31L), List.of(50L, 7L, 2L), List.of(50L, 7L, 3L));
        assertThat(passes.stream().mapToDouble(Pass::probability).toArray())
                .containsExactly(new double[] {0.2, 0.2, 0.15, 0.45}, within(1e-15));
        assertThat(passes).extracting(pass -> pass.inflows[2]).containsExactly(60.0, 90.0, 120.0, 150.0);
        // March expects 100 + 0.6 · (February - 100), which is 88 or 118, with σ = 20 · 0.8.
        double[] march = {-28 / 16.0, 2 / 16.0, 2 / 16.0, 32 / 16.0};
        assertThat(passes.stream().mapToDouble(pass -> pass.noise[2]).toArray()).containsExactly(march, within(1e-12));

        Map<Long, List<Double>> leaves = new LinkedHashMap<>();
        run.nodes(node -> {
            if (node.stage == 2) {
                leaves.put(
                        node.id, List.of(node.values.inflowsM3s()[0], (double) Math.round(16 * node.noise[0]), (double)
                                node.parent));
            }
        });
        assertThat(leaves)
                .containsExactly(
                        Map.entry(2L, List.of(120.0, 2.0, 7.0)),
                        Map.entry(3L, List.of(150.0, 32.0, 7.0)),
                        Map.entry(30L, List.of(60.0, -28.0, -1.0)),
                        Map.entry(31L, List.of(90.0, 2.0, -1.0)));
    }

    @Test
    void latticeTakesCobresPathsAndInflows() {
        List<Pass> passes = passes(run(GraphCase.lattice(folder)), Phase.SIMULATION);

        assertThat(passes.get(0).nodes).containsExactly(10L, 20L, 30L);
        assertThat(passes.get(1).nodes).containsExactly(10L, 21L, 31L);
        assertThat(passes.get(5).nodes).containsExactly(10L, 21L, 30L);
        assertThat(passes.get(0).inflows)
                .containsExactly(new double[] {77.673405158, 84.931975463, 94.791665073}, within(1e-9));
        assertThat(passes.get(1).inflows)
                .containsExactly(new double[] {77.673405158, 116.058420030, 122.290551516}, within(1e-9));
        assertThat(passes.get(5).inflows)
                .containsExactly(new double[] {113.339250734, 106.331482809, 116.454389183}, within(1e-9));
    }

    @Test
    void matchedLatticeGivesNovomodelosInflows() {
        Pass first = passes(run(GraphCase.lattice(folder), "sampling.matched=true"), Phase.SIMULATION)
                .get(0);

        assertThat(first.inflows)
                .containsExactly(new double[] {77.754852066, 64.396444364, 59.890386777}, within(1e-9));
    }

    @Test
    void nodesWithoutScenariosGetTheChainsNoiseAndAnotherId() {
        OfflineRun graph = run(GraphCase.lattice(folder));
        OfflineRun chain = run(GraphCase.lattice(folder).graph(3, "", ""));

        assertThat(passes(graph, Phase.TRAINING))
                .hasSize(12)
                .extracting(Pass::noise)
                .containsExactlyElementsOf(
                        passes(chain, Phase.TRAINING).stream().map(Pass::noise).toList());
        assertThat(graph.description().id()).isNotEqualTo(chain.description().id());
        assertThat(chain.description().format()).isEqualTo(1);
        Map<Long, Double> reach = new HashMap<>();
        graph.nodes(node -> reach.put(node.id, node.probability));
        assertThat(reach.get(30L)).isCloseTo(0.3 * 0.9 + 0.7 * 0.4, within(1e-15));
    }

    @Test
    void everyPartOfAGraphIsInTheRunsId() {
        String nodes = "0:0:0 1:1:0 2:2:0 3:2:1 4:2:2";
        String edges = "0>1:1 1>2:0.2 1>3:0.5 1>4:0.3";

        assertThat(List.of(
                        run(GraphCase.fan(folder)),
                        run(GraphCase.fan(folder), "simulation.selection={\"method\":\"sampled\",\"num_scenarios\":3}"),
                        run(GraphCase.fan(folder).graph(0, nodes, "0>1:1 1>2:0.5 1>3:0.2 1>4:0.3")),
                        run(GraphCase.fan(folder).graph(0, nodes.replace('4', '9'), edges.replace('4', '9')))))
                .extracting(run -> run.description().id())
                .doesNotHaveDuplicates();
    }

    @Test
    void probabilitiesAreDividedByTheirSumAndMayBeZero() {
        GraphCase study = GraphCase.fan(folder)
                .graph(0, "0:0:0 1:1:0 2:2:0 3:2:1 4:2:2", "0>1:1 1>2:0 1>3:0.4999996 1>4:0.4999996");

        assertThat(passes(run(study), Phase.TRAINING))
                .extracting(Pass::probability)
                .containsExactly(0.0, 0.5, 0.5);
        assertThat(passes(run(study, SAMPLED_8), Phase.SIMULATION))
                .extracting(pass -> pass.nodes.get(2))
                .doesNotContain(2L);
    }

    @Test
    void chainOfSingleOpeningsIsOnePath() {
        OfflineRun run =
                run(GraphCase.lattice(folder).graph(1, "", ""), "training.selection={\"method\":\"enumerated\"}");

        assertThat(passes(run, Phase.TRAINING)).singleElement().satisfies(pass -> {
            assertThat(pass.nodes).containsExactly(0L, 1L, 2L);
            assertThat(pass.probability).isEqualTo(1);
        });
    }

    @Test
    void chainOfExternalValuesTakesTheFirstScenarioAndNamesTheRest() {
        OfflineRun run = run(GraphCase.fan(folder).graph(1, "", ""));
        List<Double> nodes = new ArrayList<>();
        run.nodes(node -> nodes.add(node.values.inflowsM3s()[0]));

        assertThat(nodes).containsExactly(110.0, 90.0, 60.0);
        assertThat(passes(run, Phase.TRAINING)).extracting(Pass::inflows).containsExactly(new double[] {110, 90, 60});
        assertThat(run.description().findings()).extracting(Finding::code).containsExactly("scenarios-unused");
    }

    @Test
    void withoutStatisticsTheStagesAreFittedOneByOneAndTheValuesStand() throws IOException {
        GraphCase study = GraphCase.tree(folder);
        new TestCase(folder)
                .delete("scenarios/inflow_seasonal_stats.csv")
                .delete("scenarios/inflow_ar_coefficients.csv");
        OfflineRun run = run(study);

        assertThat(passes(run, Phase.TRAINING).get(1).inflows).containsExactly(110, 80, 90);
        assertThat(run.description().entities().get(0).dynamics().lagCount()).isZero();
    }

    @Test
    void scenarioThatNoNodeNamesIsWarnedOf() {
        OfflineRun run = run(GraphCase.fan(folder).external("110", "90 95", "60 100 150"));

        assertThat(run.description().findings())
                .singleElement()
                .satisfies(finding -> assertThat(finding.message()).contains("nothing uses, scenario 1 of stage 1"));
    }

    @Test
    void sampledSimulationThatLeavesTheNodesValuesIsWarnedOf() {
        OfflineRun run = run(
                GraphCase.fan(folder),
                SAMPLED_8,
                "simulation.scenario_source={\"seed\":1,\"inflow\":\"out_of_sample\"}");

        assertThat(run.description().findings()).extracting(Finding::code).containsExactly("node-values-unused");
    }

    @ParameterizedTest
    @CsvSource({"nodes, node", "transitions, edges"})
    void errorFromAMisspeltListShowsTheKeyAsTyped(String key, String typed) throws IOException {
        TestCase study = new TestCase(GraphCase.fan(folder).directory()).edit("stages.json", key, typed);

        assertThatThrownBy(study::read).hasMessageContainingAll("policy_graph has no \"" + key, '"' + typed + '"');
    }

    @Test
    void flowsAreExtremeOnlyWhereThereIsAModel() {
        String stats = "hydro_id,stage_id,mean_m3s,std_m3s\n0,0,0,1\n0,1,0,1\n0,2,0,%d\n";
        String file = "scenarios/inflow_seasonal_stats.csv";

        assertThat(ValidationTally.of(run(GraphCase.fan(folder).write(file, stats.formatted(1))))
                        .warnings())
                .isEmpty();
        assertThat(ValidationTally.of(run(GraphCase.fan(folder).write(file, stats.formatted(2))))
                        .warnings())
                .extracting(Finding::code)
                .containsExactly("extreme-noise");
    }

    @Test
    void replayTakesEachWindowScenarioOrPathOnce(@TempDir Path other) {
        String replay = "simulation.selection={\"method\":\"replay\"}";
        TestCase basin = TestCase.basin(other);
        // The history of 1961 to 2025 has 64 windows of two years, which is also the case's own number of scenarios.
        assertThat(basin.study(replay, "simulation.num_scenarios=null")
                        .description()
                        .id())
                .isEqualTo(basin.study().description().id());
        assertThat(basin.study(replay, "simulation.scenario_source.historical_years=[1970,1980,1990]")
                        .description()
                        .settings()
                        .simulationScenarios())
                .isEqualTo(3);
        assertThatThrownBy(() -> basin.study(replay, "simulation.scenario_source.inflow.scheme=in_sample"))
                .hasMessageContaining("this phase has none");

        assertThat(passes(run(GraphCase.fan(folder), replay), Phase.SIMULATION))
                .extracting(pass -> pass.inflows[2])
                .containsExactly(60.0, 100.0, 150.0);
    }

    @ParameterizedTest(name = "{4}")
    @CsvSource(delimiter = '|', textBlock = """
            0 | 0:0:0 1:1:0 2:2:0             | 0>1:1 1>2:1 2>1:1               | | the edge from node 2 to node 1 goes from stage 2 to stage 1, and so can close a cycle
            0 | 0:0:0 1:1:0 2:2:0             | 0>1:1 1>2:1 0>2:0               | | node 0 to node 2 goes from stage 0 to stage 2, and skips a stage
            0 | 0:0:0 1:1:0 2:2:0 3:2:1       | 0>1:1 1>2:0.5 1>3:0.499         | | the edges from node 1 sum to 0.999
            0 | 0:0:0 1:1:0 2:2:0 3:2:1       | 0>1:1 1>2:1.5 1>3:-0.5          | | node 1 to node 3 has a negative probability
            0 | 0:0:0 1:1:0 2:2:0 3:2:1       | 0>1:1 1>2:0.5                   | | node 3 is unreachable
            0 | 0:0:0 1:1:0 5:1:0 2:2:0       | 0>1:0.5 0>5:0.5 1>2:1           | | node 5 has no child
            0 | 0:0:0 9:0:0 1:1:0 2:2:0       | 0>1:1 9>1:1 1>2:1               | | node 9 and node 0 are both in the first stage
            0 | 0:0:0 1:1:0                   | 0>1:1                           | | stage 2 has no node
            0 | 0:0:0 1:1:0 1:2:0             | 0>1:1                           | | 1 is also the id of policy_graph.nodes[1]
            0 | 0:0:0 1:1:0 2:2:0             | 0>1:1 1>8:1                     | | node 8 is not in policy_graph.nodes
            0 | 0:0:0 1:1:0 2:2:0             | 0>1:1 1>2:0.5 1>2:0.5           | | node 1 to node 2 is given twice
            0 | 0:0:0 1:1:0 2:7:0             | 0>1:1 1>2:1                     | | stage 7 is not in stages.json
            0 | 0:0:0 1:1:0 5:1:0 2:2:0       | 0>1:0.5 0>5:0.5 1>2:1 5>2:1     | | node 2 has 2 parents
            0 | 0:0:0 1:1:1 2:2:0             | 0>1:1 1>2:1                     | | node 1 has scenario_id 1, which scenarios/external_inflow_scenarios.csv lacks at stage 1
            0 | 0:0:0 1:1 2:2:0               | 0>1:1 1>2:1                     | | node 1 has no scenario_id
            1 | 0:0:0 1:1:0 2:2:0             | 0>1:1 1>2:1                     | | stage 0 gives a number of openings
            0 | 0:0 1:1 2:2:0                 | 0>1:1 1>2:1                     | training.selection={"method":"sampled","forward_passes":2} | node 2 has a scenario_id, and training is sampled
            0 | 0:0:0 1:1:0 2:2:0             | 0>1:1 1>2:1                     | training.scenario_source.inflow.scheme=in_sample | node 0 has a scenario_id, and no class is external
            2 | 4:0 1:1 2:2                   | 4>1:1 1>2:1                     | training.scenario_source.inflow.scheme=in_sample | node 4 has the 2 openings of stage 0
            0 | 0:0 1:1 2:2                   | 0>1:1 1>2:1                     | training.scenario_source.inflow.scheme=in_sample | stage 0: num_openings is missing
            3 | ''                            | ''                              | | node 0 has the 3 openings of stage 0
            1 | 4:0 1:1 2:2                   | 4>1:1 1>2:1                     | training.scenario_source.inflow.scheme=out_of_sample | node 4 must have one outcome in enumerated training
            0 | 0:0:0 1:1:0 2:2:0             | 0>1:1 1>2:1                     | simulation.scenario_source={"seed":1,"inflow":"out_of_sample"} | node 0 must have one outcome in enumerated simulation
            1 | 0:0 1:1 2:2                   | 0>1:1 1>2:1                     | training.selection={"method":"sampled","forward_passes":2} | but hydro 0 (River) is external there
            """)
    void badGraphIsRefusedByName(int openings, String nodes, String edges, String override, String message) {
        GraphCase study = GraphCase.fan(folder).graph(openings, nodes, edges);

        assertThatThrownBy(() -> run(study, Stream.ofNullable(override).toArray(String[]::new)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("stages.json", message);
    }

    @Test
    void everyClassWithNoiseMustHaveTheNodesScenarios() {
        GraphCase study = GraphCase.fan(folder)
                .write("system/buses.json", "{\"buses\": [{\"id\": 3}]}")
                .write(
                        "scenarios/load_seasonal_stats.csv",
                        "bus_id,stage_id,mean_mw,std_mw\n3,0,50,5\n3,1,50,5\n3,2,50,5\n");
        assertThatThrownBy(() -> run(study)).hasMessageContaining("enumerated training, but bus 3 is in_sample");

        String external = "training.scenario_source.load.scheme=external";
        String loads = "stage_id,scenario_id,bus_id,value_mw\n0,0,3,50\n1,0,3,50\n2,0,3,45\n2,1,3,50\n2,2,3,60\n";
        study.write("scenarios/external_load_scenarios.csv", loads);
        List<Opening> openings = new ArrayList<>();
        run(study, external).openings(openings::add);
        assertThat(openings.subList(2, 5))
                .extracting(Opening::noise)
                .containsExactly(new double[] {-2, -1}, new double[] {0, 0}, new double[] {2.5, 2});
        assertThat(openings).extracting(Opening::probability).containsExactly(1.0, 1.0, 0.2, 0.5, 0.3);

        study.write("scenarios/external_load_scenarios.csv", loads + "2,3,3,70\n");
        assertThatThrownBy(() -> run(study, external)).hasMessageContaining("stage 2 has 4 scenarios here, and 3 in");
    }

    @Test
    void tooManyPathsAreRefused() {
        int paths = SizeLimits.ENUMERATED_PATHS + 1;
        GraphCase study = GraphCase.fan(folder)
                .graph(
                        0,
                        "0:0:0 1:1:0"
                                + IntStream.range(2, paths + 2)
                                        .mapToObj(id -> " " + id + ":2:0")
                                        .collect(Collectors.joining()),
                        "0>1:1"
                                + IntStream.range(2, paths + 2)
                                        .mapToObj(id -> " 1>" + id + ":" + 1.0 / paths)
                                        .collect(Collectors.joining()));

        assertThatThrownBy(() -> run(study))
                .hasMessageContaining("20,001 enumerated paths are more than the limit of 20,000");
    }

    @Test
    void whatSuitsOnlyAChainIsRefused() {
        CaseData fan = new TestCase(GraphCase.fan(folder).directory()).read();
        assertThatThrownBy(() -> Fit.study(fan, new RunOptions(false, false, true, 0), 1))
                .hasMessageContaining("the complete tree: the case has a policy graph");
        assertThatThrownBy(() -> Fit.study(fan, new RunOptions(false, false, false, 2), 1))
                .hasMessageContaining("nothing to sample");

        GraphCase supplied = GraphCase.lattice(folder)
                .write(
                        "scenarios/noise_openings.csv",
                        "stage_id,opening_index,entity_index,value\n0,0,0,1\n1,0,0,1\n2,0,0,1\n");
        assertThatThrownBy(() -> run(supplied, "training.scenario_source.openings.source=file"))
                .hasMessageContaining("does not go with nodes");
    }
}
