package org.afluente.internal.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.Overrides;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a case holds and no reader takes is named, and changes nothing. */
class LeftoversTest {
    private static final String HISTORY = "scenarios/inflow_history.csv";

    @TempDir
    Path scratch;

    @Test
    void aKeyInEveryEntryIsNamedOnceWithACount() throws IOException {
        TestCase study = TestCase.basin(scratch).edit("stages.json", "\"num_scenarios\"", "\"tilt\": {\"by\": 2}, $0");

        assertThat(study.warnings())
                .singleElement()
                .asString()
                .startsWith(
                        "stages.json, stages[0]: the key \"tilt\" is not known and has no effect, here and in 23 more places.");
        assertThat(study.study().description().id())
                .isEqualTo(TestCase.basin(scratch).study().description().id());
    }

    @Test
    void aMisspeltKeyOfTheSolverIsNamedWithTheLikelyOne() throws IOException {
        assertThat(TestCase.basin(scratch)
                        .edit("config.json", "\"estimation\"", "\"exprots\": {}, $0")
                        .warnings())
                .singleElement()
                .asString()
                .endsWith("Did you mean \"exports\"?");
    }

    @Test
    void aMisspeltCountOfOpeningsIsRefusedAsSuch() throws IOException {
        assertThatThrownBy(TestCase.basin(scratch).edit("stages.json", "num_scenarios", "num_opennings")::read)
                .hasMessageContaining("Rename \"num_opennings\" to \"num_openings\"");
    }

    @Test
    void neitherANullNorTheRulesOfNoTrainingAreUnknown() throws IOException {
        assertThat(TestCase.basin(scratch)
                        .edit("config.json", "\"max_order\"", "\"colour\": null, $0")
                        .warnings("training.enabled=false"))
                .isEmpty();
    }

    @Test
    void aFloodOfKeysIsCounted() throws IOException {
        String keys = IntStream.range(0, 5000)
                .mapToObj(key -> "\"k" + key + "\": 1, ")
                .collect(Collectors.joining());

        assertThat(TestCase.basin(scratch)
                        .edit("config.json", "\"max_order\"", keys + "$0")
                        .warnings())
                .hasSize(101)
                .endsWith("config.json: more keys are not known, 5000 in all.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            scenarios/inflow_forecast.parquet | scenarios/inflow_forecast.parquet is not read. It is neither
            system/rivers.json | system/rivers.json is not read. It is neither
            climate.json | climate.json is not read. It is neither
            correlation.json | correlation.json is not read. Did you mean scenarios/correlation.json,
            scenarios/correlation.csv | scenarios/correlation.csv is not read. Did you mean scenarios/correlation.json,
            scenarios/inflow_history.xlsx | scenarios/inflow_history.xlsx is not read.
            scenarios/later.parquet/hydro_id=1/part.parquet | scenarios/later.parquet is not read.
            scenario/correlation.json | scenario is not read.
            extra/scenarios/inflow_history.csv | extra is not read.
            output.inflows.csv | output.inflows.csv is not read.
            scenarios/external_load_scenarios.csv | scenarios/external_load_scenarios.csv is not used: no phase
            """)
    void aFileThatIsNotReadIsNamed(String file, String warning) throws IOException {
        assertThat(TestCase.basin(scratch).write(file, "x").warnings())
                .singleElement()
                .asString()
                .startsWith(warning);
    }

    @Test
    void filesOfPeopleOfTheSolverAndOfOurOwnAreNot() throws IOException {
        TestCase study = TestCase.basin(scratch);
        for (String file : List.of(
                ".gitignore",
                ".git/HEAD",
                "scenarios/README.txt",
                "scenarios/~$history.xlsx",
                "report.html",
                "system/thermals.json",
                "constraints/new_bounds.parquet",
                "output/log.json",
                "out/manifest.json",
                "out/correlation.json",
                "runs/first/manifest.json",
                "data/format",
                "data/schemas.json")) {
            study.write(file, "x");
        }

        assertThat(study.warnings()).isEmpty();
    }

    @Test
    void norIsAFileThatAFlagReads() throws IOException {
        TestCase study = TestCase.basin(scratch).write("january.csv", "x").write("forecasts/dry.csv", "x");
        List<Path> flagged = List.of(
                study.directory().resolve("january.csv"), study.directory().resolve("system/../forecasts/dry.csv"));

        assertThat(study.warnings()).hasSize(2);
        assertThat(CaseReader.read(study.directory(), Overrides.NONE, flagged)
                        .reading()
                        .findings())
                .isEmpty();
    }

    @Test
    void openingsThatTheCaseTurnsDownAreNamed() {
        assertThat(TestCase.everyFile(scratch).warnings("training.scenario_source.openings.source=generated"))
                .singleElement()
                .asString()
                .startsWith("scenarios/noise_openings.csv is not used");
    }

    @Test
    void columnsAreNamedUnlessTheyAreLabels() throws IOException {
        TestCase study = TestCase.basin(scratch)
                .edit(HISTORY, "(?m)^(\\d.*)$", "0,$1,North,2,a")
                .edit(HISTORY, "hydro_id.*", ",$0,Plant name,scale,quality");

        assertThat(study.warnings()).containsExactly(HISTORY + ": the columns \"scale\", \"quality\" are not read.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2026-01-20 | 2026-02-01 | 0
            2026-01-20 | 2026-02-02 | 1
            2026-02-01 | 2026-02-08 | 1
            2027-01-01 | 2027-02-01 | 1
            """)
    void observationsThatReachIntoTheStudyAreNamed(String start, String end, int warnings) throws IOException {
        String row = "\"start_date\": \"" + start + "\", \"end_date\": \"" + end + "\", \"value_m3s\": 5}]";
        String text =
                ": the days from 2026-02-01 on lie inside the study and are not used, in 1 row: hydro 3 from " + start;
        TestCase study = TestCase.everyFile(scratch)
                .write("initial_conditions.json", "{\"recent_observations\": [{\"hydro_id\": 3, " + row + "}");
        assertThat(study.warnings())
                .hasSize(warnings)
                .allMatch(message -> message.startsWith("initial_conditions.json, recent_observations" + text));

        study.delete("initial_conditions.json")
                .write(
                        "boundary_conditions.json",
                        "{\"hydros\": [{\"hydro_id\": 3, \"recent_inflows\": [{" + row + "}]}");
        assertThat(study.warnings(
                        "training.scenario_source.openings.source=file",
                        "modeling.inflow_non_negativity.method=truncation"))
                .hasSize(warnings)
                .allMatch(message -> message.startsWith("boundary_conditions.json, recent_inflows" + text));
    }

    @ParameterizedTest
    @CsvSource({
        "2025-12-01, 2026-01-01, 300, ",
        "2025-12-01, 2026-01-01, -999, initial-lag-implausible",
        "2025-12-01, 2026-01-01, 9e6, initial-lag-implausible",
        "2015-12-01, 2016-01-01, 300, observations-stale"
    })
    void recentInflowThatIsACodeOrInAnotherUnitOrDecadeIsNamed(String start, String end, String value, String code)
            throws IOException {
        TestCase study = TestCase.basin(scratch)
                .delete("initial_conditions.json")
                .write("boundary_conditions.json", """
         {"hydros": [{"hydro_id": 2, "recent_inflows": [{"start_date": "%s", "end_date": "%s", "value_m3s": %s}]}]}""".formatted(start, end, value));

        assertThat(study.study().description().findings())
                .extracting(Finding::code)
                .filteredOn(each -> !each.equals("seasonal-roots"))
                .containsExactlyElementsOf(Stream.ofNullable(code).toList());
    }

    @Test
    void aSeedThatAnOldFormatSetsAsideIsNamed() {
        TestCase study = TestCase.basin(scratch);
        String scheme = "simulation.scenario_source.inflow.scheme=out_of_sample";

        assertThat(study.warnings(scheme, "simulation.scenario_source.seed=7")).isEmpty();
        assertThat(study.warnings(scheme, "simulation.scenario_source.seed=8"))
                .singleElement()
                .asString()
                .startsWith("--set simulation.scenario_source.seed is not used");
    }
}
