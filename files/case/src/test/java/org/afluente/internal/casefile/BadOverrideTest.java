package org.afluente.internal.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.afluente.internal.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fault is blamed on where it was written: the command line or config.json. */
class BadOverrideTest {
    private static final String CONFIG = "config.json";
    private static final String YEARS = "simulation.scenario_source.historical_years";
    private static final String HISTORICAL = "\"inflow\": \\{\"scheme\": \"historical\"}";

    @TempDir
    Path scratch;

    private static void assertBlamed(TestCase study, String setting, String problem) {
        assertThatThrownBy(() -> study.study(setting))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("--set " + setting.substring(0, setting.indexOf('=')))
                .hasMessageContaining(problem)
                .hasMessageNotContaining(CONFIG);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            training.tree_seed=abc | is not a finite number
            training.enabled=perhaps | is not one of true, false
            training=5 | is not an object
            training={} | forward_passes: the value is missing
            training.forward_passes=null | the value is missing
            training.forward_passes=0 | below the minimum
            training.selection.forward_passes=0 | below the minimum
            training.selection.method=replay | only for the simulation
            sampling.matched=perhaps | is not one of true, false
            modeling.inflow_residual.distribution=calibrated | is not one of normal, lognormal_3p
            estimation.history_years=[1983] | not a range
            estimation.history_years.to=1983 | both from and to
            estimation.history_years={"from":1960,"to":2000} | whose years are 1961 to 2025
            estimation.history_years={"from":1961,"to":2026} | whose years are 1961 to 2025
            training.stopping_rules=[{"type":"iteration_limit","limit":0}] | [0].limit: 0 is below
            training.scenario_source.load.scheme=historical | only inflows have a history
            training.scenario_source.historical_years=[1983] | no class of this phase
            training.scenario_source.openings.source=disk | is not one of generated, file
            estimation.max_order=999 | above the limit
            estimation.max_coefficient_magnitude=-1 | cannot be negative
            estimation.noise=gamma | is not one of normal
            simulation.scenario_source.historical_years=[] | the list is empty
            simulation.scenario_source.historical_years=[1800] | cannot replay 1800
            simulation.scenario_source.historical_years.from=1983 | both from and to
            """)
    void aBadValueNamesTheFlagAndTheKey(String setting, String problem) {
        assertBlamed(TestCase.basin(scratch), setting, problem);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            estimation.noise=multiplicative | cannot use the model given
            estimation.correlation=flows | gives the correlation
            """)
    void soDoesOneThatTheModelRefuses(String setting, String problem) {
        assertBlamed(TestCase.everyFile(scratch), setting, problem);
    }

    @ParameterizedTest(name = "{2}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "seed": 7, | `` | training.scenario_source.inflow.scheme=out_of_sample | needs a seed
            "historical"} | $0, "historical_years": [1983] | simulation.scenario_source.inflow.scheme=in_sample | no class of
            "historical"} | $0, "historical_years": {"from": 1983, "to": 1984} | simulation.scenario_source.historical_years.from=1990 | backwards
            "historical"} | $0, "historical_years": [1983] | simulation.scenario_source.historical_years.to=1990 | both from and to
            ."scheme": "in_sample"} | "in_sample" | training.scenario_source.inflow.scheme=random | is not one of
            "forward_passes": 20 | "selection": {$0} | training.forward_passes=null | the value is missing
            """)
    void soDoesOneThatSpoilsASoundFile(String regex, String replacement, String setting, String problem)
            throws IOException {
        TestCase study = TestCase.basin(scratch).edit(CONFIG, regex, replacement);
        study.read();

        assertBlamed(study, setting, problem);
    }

    @Test
    void yearsThatSimulationTakesFromTrainingAreBlamedOnTrainingsKey() throws IOException {
        TestCase study = TestCase.basin(scratch)
                .edit(CONFIG, ",\\s*\"scenario_source\": \\{" + HISTORICAL + "}", "")
                .edit(CONFIG, "in_sample\"}}", "historical\"}}, \"enabled\": false");

        assertBlamed(study, "training.scenario_source.historical_years=[1800]", "cannot replay 1800");
    }

    @ParameterizedTest(name = "{3}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "max_order": 3 | "max_order": 999 | estimation.noise=normal | estimation.max_order
            ."max_order": 3} | 3 | estimation.noise=normal | estimation
            ."max_order": 3} | 3 | estimation.nois=normal | estimation
            "seed": 7 | "seed": "x" | training.scenario_source.inflow.scheme=out_of_sample | training.scenario_source.seed
            "historical"} | $0, "historical_years": [1800] | simulation.num_scenarios=1 | historical_years
            """)
    void aFaultOfTheFileStillNamesTheFile(String regex, String replacement, String setting, String key)
            throws IOException {
        TestCase study = TestCase.basin(scratch).edit(CONFIG, regex, replacement);

        assertThatThrownBy(() -> study.study(setting)).hasMessageStartingWith(CONFIG + ", " + key + ": ");
    }

    @Test
    void anUnknownKeyIsBlamedOnWhereItWasWritten() throws IOException {
        TestCase study = TestCase.basin(scratch).edit(CONFIG, "\"max_order\": 3", "$0, \"colour\": 1");

        assertThat(study.warnings("estimation.max_order=1"))
                .singleElement()
                .asString()
                .startsWith("config.json, estimation: the key \"colour\"");
        assertThat(study.warnings("estimation={\"shape\":1}"))
                .singleElement()
                .asString()
                .startsWith("--set estimation: the key \"shape\"");
    }

    @Test
    void aRangeOfYearsReplacesTheFilesList() throws IOException {
        TestCase study = TestCase.basin(scratch).edit(CONFIG, HISTORICAL, "$0, \"historical_years\": [1983]");

        assertThat(study.read(YEARS + ".from=1990", YEARS + ".to=1991")
                        .settings()
                        .simulation()
                        .historicalYears())
                .containsExactly(1990, 1991);
    }
}
