package org.afluente.internal.casefile;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.json.JsonFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadCaseTest {
    private static final String HISTORY = "scenarios/inflow_history.csv";

    @TempDir
    Path scratch;

    @ParameterizedTest(name = "{3}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            config.json | "forward_passes": 2, | "forward_passes": 2 | config.json, line 5, column 5: malformed JSON
            config.json | "forward_passes": 2, | $0 $0 | the key "forward_passes" appears twice
            config.json | forward_passes | foward_passes | Rename "foward_passes" to "forward_passes"
            config.json | "forward_passes": 2 | "selection": {"method": "replay"} | training.selection.method: replay is only for the simulation
            config.json | "seed": 5, | `` | the out_of_sample scheme needs a seed
            config.json | "seed": 5, | $0 "historical_years": [1983], | no class of this phase uses the historical scheme
            config.json | out_of_sample | out_of_smaple | Did you mean "out_of_sample"
            config.json | out_of_sample | historical | only inflows have a history
            config.json | "limit": 3 | "limit": 3000000 | limit: 3000000 is above the limit of 1,000,000
            stages.json | "transitions" | "nodes": [{"id": 0, "stage_id": 5}], $0 | node 5 is not in policy_graph.nodes
            stages.json | finite_horizon | cyclic | a cyclic policy graph is not supported
            stages.json | "probability": 1.0 | "probability": 0.5 | without nodes, the stages cannot branch, skip or loop
            stages.json | "id": 6, "start | "id": 5, "start | stages[1].id: 5 is also the id of stages[0]
            stages.json | 2026-04-01 | 2026-03-01 | is not after the start
            stages.json | "season_id": 2 | "season_id": 12 | season 12 is not in season_definitions
            stages.json | "num_scenarios": 2 | "num_scenarios": 100001 | above the limit of 100,000
            initial_conditions.json | "hydro_id": 3 | "hydro_id": 99 | past_inflows[0].hydro_id: hydro 99 is not in system/hydros.json
            initial_conditions.json | 1400.5 | null | past_inflows[0].values_m3s[0]: the value is missing
            scenarios/correlation.json | "ncs", "id": 4 | "load", "id": 4 | bus 4 is not in system/buses.json
            scenarios/correlation.json | , .0.6, 1. | `` | the matrix is not 2 by 2
            scenarios/correlation.json | "profile_name": "dry" | "profile_name": "wet" | there is no profile "wet"
            scenarios/load_factors.json | "block_id": 0 | "block_id": 2 | stage 6 has no block 2
            scenarios/inflow_seasonal_stats.csv | 7,5,80 | 3,5,80 | row 2 and row 4: hydro_id 3, stage_id 5 appears twice
            scenarios/inflow_seasonal_stats.csv | 7,5,80,12.5 | `` | hydro 7 (Conceição) has no row for stage 5
            scenarios/inflow_seasonal_stats.csv | 7,5,80 | 7,9,80 | row 4, column stage_id: stage 9 is not in stages.json
            scenarios/inflow_seasonal_stats.csv | 12.5 | -12.5 | a standard deviation cannot be negative
            scenarios/inflow_ar_coefficients.csv | 7,6,1, | 7,6,3, | has lag 3 but not lag 1
            scenarios/inflow_ar_coefficients.csv | -0.125,0.75 | -0.125,0.7 | row 3 and row 4: the lags of one hydro and stage differ
            scenarios/inflow_ar_coefficients.csv | std_ratio | sd_ratio | Rename "residual_sd_ratio"
            scenarios/non_controllable_stats.csv | 0.4 | 40 | the mean is outside 0 to 1
            scenarios/external_inflow_scenarios.csv | 6,4,7 | 5,1,7 | row 3 and row 9: stage_id 5, scenario_id 1, hydro_id 7 appears twice
            scenarios/external_inflow_scenarios.csv | 1450.5 | NA | row 2, column value_m3s: the value is missing
            scenarios/noise_openings.csv | 6,0,2,.* | `` | stage 6 has no row for opening_index 0 and entity_index 2
            """)
    void aBadValueIsNamedWithItsPlace(String file, String regex, String replacement, String message)
            throws IOException {
        TestCase study = TestCase.everyFile(scratch).edit(file, regex, replacement);

        assertThatThrownBy(study::read)
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(file)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"config.json", "stages.json", "system/hydros.json", "scenarios/external_load_scenarios.csv"})
    void aMissingFileIsNamed(String file) throws IOException {
        TestCase study = TestCase.everyFile(scratch).delete(file);

        assertThatThrownBy(study::read)
                .hasMessageStartingWith(file.replace(".csv", ""))
                .hasMessageContaining("the file is missing");
    }

    @Test
    void historyRowsThatDisagreeAreBothNamed() throws IOException {
        TestCase study = TestCase.basin(scratch).edit(HISTORY, "\\z", "1,1961-02-01,1\n");

        assertThatThrownBy(study::read)
                .hasMessageContaining("row 3 and row 3122: hydro 1 has two different values for 1961-02-01");
    }

    @Test
    void historyWindowsThatOverlapAreBothNamed() throws IOException {
        TestCase study = TestCase.basin(scratch).write(HISTORY, """
                hydro_id,start_date,end_date,value_m3s
                1,1961-01-15,1961-03-01,5
                2,1961-01-01,1961-02-01,5
                1,1961-01-01,1961-02-01,5
                """);

        assertThatThrownBy(study::read).hasMessageContaining("row 2 and row 4: hydro 1");
    }

    @Test
    void oneTableInTwoFormatsIsRefused() throws IOException {
        TestCase study = TestCase.basin(scratch).write("scenarios/inflow_history.parquet", "PAR1");

        assertThatThrownBy(study::read).hasMessageContaining("inflow_history.csv and scenarios/inflow_history.parquet");
    }

    @Test
    void jsonBeyondItsLimitsIsRefused() throws IOException {
        TestCase study = TestCase.basin(scratch).write("config.json", "{\"a\":" + "[".repeat(100_000));
        assertThatThrownBy(study::read).hasMessageContaining("deeper than the limit of 64");

        try (RandomAccessFile sparse =
                new RandomAccessFile(study.directory().resolve("config.json").toFile(), "rw")) {
            sparse.setLength(JsonFile.MAX_BYTES + 1);
        }
        assertThatThrownBy(study::read).hasMessageContaining("bytes are more than the limit");
    }
}
