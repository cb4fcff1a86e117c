package org.afluente.internal.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.afluente.internal.model.run.RunDescription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The example's history runs from 1961 to 2025. */
class HistoryYearsTest {
    private static final String HISTORY = "scenarios/inflow_history.csv";
    private static final String YEARS = "estimation.history_years={\"from\":1970,\"to\":2009}";
    private static final String NO_REPLAY = "simulation.enabled=false";

    @TempDir
    Path scratch;

    /** So it is in Novomodelo 0.23.2: not even a lag comes from before the range. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "estimation.order_selection=pacf",
                "estimation.order_selection=pacf_annual",
                "estimation.noise=multiplicative",
                "estimation.noise=calibrated",
                "estimation.noise=lognormal_3p",
                "estimation.correlation=flows"
            })
    void theFitIsThatOfAHistoryCutToTheYears(String model) throws IOException {
        TestCase whole = TestCase.basin(scratch);
        TestCase cut = TestCase.basin(scratch).edit(HISTORY, "(?m)^\\d,(196|201|202).*\n", "");

        assertThat(whole.study(model, NO_REPLAY, YEARS).description().id())
                .isEqualTo(cut.study(model, NO_REPLAY).description().id())
                .isNotEqualTo(whole.study(model, NO_REPLAY).description().id());
    }

    @Test
    void replayAndLagsReadTheWholeRecord() throws IOException {
        RunDescription run = TestCase.basin(scratch)
                .delete("initial_conditions.json")
                .study(YEARS)
                .description();

        assertThat(run.observed().get(0).scenarioIds())
                .hasSize(64)
                .startsWith(1961)
                .endsWith(2024);
        assertThat(run.entities().get(3).dynamics().initialLags()).startsWith(584.5, 532);
    }

    @Test
    void yearsThatNothingIsFittedToAreNamed() {
        assertThat(TestCase.everyFile(scratch).study(YEARS).description().findings())
                .anyMatch(finding -> finding.message().startsWith("--set estimation.history_years is not used"));
    }

    @Test
    void tooFewYearsAreBlamedOnTheRange() {
        assertThatThrownBy(() -> TestCase.basin(scratch).study("estimation.history_years={\"from\":1970,\"to\":1970}"))
                .hasMessageStartingWith(HISTORY + ", in the history_years 1970 to 1970: hydro 1");
    }
}
