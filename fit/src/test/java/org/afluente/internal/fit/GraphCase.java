package org.afluente.internal.fit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a case with a policy graph: one hydro, January to March 2025, mean 100 and deviation 20. */
public record GraphCase(Path directory) {
    private static final String ENUMERATED_TRAINING = """
            {"selection": {"method": "enumerated"}, "stopping_rules": [{"type": "iteration_limit", "limit": 500}],
             "scenario_source": {"seed": 1, "inflow": {"scheme": "external"}}}""";

    /** A trunk of two stages, then three outcomes. */
    public static GraphCase fan(Path folder) {
        return of(folder, ENUMERATED_TRAINING, "{\"method\": \"enumerated\"}")
                .external("110", "90", "60 100 150")
                .graph(0, "0:0:0 1:1:0 2:2:0 3:2:1 4:2:2", "0>1:1 1>2:0.2 1>3:0.5 1>4:0.3");
    }

    /** Branches twice, with φ = 0.6. Its ids are in no order, and one is the -1 that elsewhere means no parent. */
    public static GraphCase tree(Path folder) {
        return of(folder, ENUMERATED_TRAINING, "{\"method\": \"enumerated\"}")
                .withLag()
                .external("110", "80 130", "60 90 120 150")
                .graph(
                        0,
                        "50:0:0 7:1:1 -1:1:0 30:2:0 31:2:1 2:2:2 3:2:3",
                        "50>7:0.6 50>-1:0.4 -1>30:0.5 -1>31:0.5 7>3:0.75 7>2:0.25");
    }

    /** Nodes with two parents and three openings, with φ = 0.6. */
    public static GraphCase lattice(Path folder) {
        return of(folder, """
                        {"selection": {"method": "sampled", "forward_passes": 4},
                         "stopping_rules": [{"type": "iteration_limit", "limit": 3}]}""", "{\"method\": \"sampled\", \"num_scenarios\": 8}")
                .withLag()
                .graph(3, "10:0 20:1 21:1 30:2 31:2", "10>20:0.3 10>21:0.7 20>30:0.9 20>31:0.1 21>30:0.4 21>31:0.6");
    }

    private static GraphCase of(Path folder, String training, String selection) {
        return new GraphCase(folder)
                .write(
                        "config.json",
                        "{\"training\": " + training + ", \"simulation\": {\"enabled\": true, \"selection\": "
                                + selection + "}}")
                .write("system/hydros.json", "{\"hydros\": [{\"id\": 0, \"name\": \"River\"}]}")
                .write(
                        "scenarios/inflow_seasonal_stats.csv",
                        "hydro_id,stage_id,mean_m3s,std_m3s\n0,0,100,20\n0,1,100,20\n0,2,100,20\n");
    }

    private GraphCase withLag() {
        return write(
                "scenarios/inflow_ar_coefficients.csv",
                "hydro_id,stage_id,lag,coefficient\n0,0,1,0.6\n0,1,1,0.6\n0,2,1,0.6\n");
    }

    /** Each stage's values, between spaces. */
    public GraphCase external(String... stages) {
        StringBuilder rows = new StringBuilder("stage_id,scenario_id,hydro_id,value_m3s\n");
        for (int stage = 0; stage < stages.length; stage++) {
            String[] values = stages[stage].split(" ", -1);
            for (int scenario = 0; scenario < values.length; scenario++) {
                rows.append(stage + "," + scenario + ",0," + values[scenario] + "\n");
            }
        }
        return write("scenarios/external_inflow_scenarios.csv", rows.toString());
    }

    /** Nodes are id:stage or id:stage:scenario, and edges source>target:probability. 0 openings leaves their number out. */
    public GraphCase graph(int openings, String nodes, String edges) {
        String seasons = IntStream.range(0, 12)
                .mapToObj(month -> "{\"id\": " + month + ", \"month_start\": " + (month + 1) + "}")
                .collect(Collectors.joining(", "));
        String stages = IntStream.range(0, 3)
                .mapToObj(stage -> "{\"id\": %d, \"start_date\": \"2025-0%d-01\", \"end_date\": \"2025-0%d-01\"%s}"
                        .formatted(stage, stage + 1, stage + 2, openings == 0 ? "" : ", \"num_openings\": " + openings))
                .collect(Collectors.joining(", "));
        return write("stages.json", """
                {"season_definitions": {"cycle_type": "monthly", "seasons": [%s]}, "stages": [%s],
                 "policy_graph": {"type": "finite_horizon", "nodes": [%s], "transitions": [%s]}}""".formatted(
                        seasons,
                        stages,
                        objects(nodes, "id", "stage_id", "scenario_id")
                                .replaceAll("\\{\"id\": (-?\\d+)", "$0, \"label\": \"=n$1\""),
                        objects(edges, "source_id", "target_id", "probability")));
    }

    private static String objects(String items, String... keys) {
        return Arrays.stream(items.split(" "))
                .filter(item -> !item.isEmpty())
                .map(item -> item.split("[:>]", -1))
                .map(fields -> IntStream.range(0, fields.length)
                        .mapToObj(at -> "\"" + keys[at] + "\": " + fields[at])
                        .collect(Collectors.joining(", ", "{", "}")))
                .collect(Collectors.joining(", "));
    }

    public GraphCase write(String file, String text) {
        try {
            Files.createDirectories(directory.resolve(file).getParent());
            Files.writeString(directory.resolve(file), text);
            return this;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
