package org.afluente.internal.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.EntityModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NovomodeloCaseTest {
    private static final String CONFIG = "config.json";
    private static final String BOUNDARY = "boundary_conditions.json";
    private static final String ESTIMATION = "\"estimation\":";
    private static final String NORMAL = "\"modeling\": {\"inflow_residual\": {\"distribution\": \"normal\"}}, $0";

    @TempDir
    Path scratch;

    @ParameterizedTest(name = "{3}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            boundary_conditions.json | | {} | boundary_conditions.json
            penalties.json | | {"hydro": {"fpha_violation_cost": 1}} | penalties.json, hydro.fpha_violation_cost
            config.json | "estimation" | "modeling": {"inflow_residual": {}}, $0 | config.json, modeling.inflow_residual
            config.json | "max_order" | "history_years": {"from": 1961, "to": 2025}, $0 | config.json, estimation.history_years
            config.json | "num_scenarios": 64 | "selection": {"method": "replay"} | config.json, simulation.selection.method = replay
            """)
    void eachSignGivesTheCaseNovomodelosBehaviour(String file, String regex, String text, String sign)
            throws IOException {
        TestCase study = TestCase.basin(scratch).delete("initial_conditions.json");
        CaseData data = (regex == null ? study.write(file, text) : study.edit(file, regex, text)).read();

        assertThat(data.reading().novomodeloSign()).isEqualTo(sign);
        assertThat(data.reading().findings()).isEmpty();
        assertThat(data.settings().matchedOpenings()).isTrue();
        assertThat(data.settings().offsetSimulationSeeds()).isFalse();
        assertThat(data.settings().estimation().deriveResidualRatio()).isTrue();
        assertThat(study.read("sampling.matched=false").settings().matchedOpenings())
                .isFalse();
    }

    @Test
    void neitherAFlagNorCobresPenaltiesAreASign() throws IOException {
        CaseData data = TestCase.basin(scratch)
                .write("penalties.json", "{\"hydro\": {\"spillage_cost\": 1}}")
                .read(
                        "estimation.history_years={\"from\":1970,\"to\":2000}",
                        "modeling.inflow_residual.distribution=normal");

        assertThat(data.reading().novomodeloSign()).isNull();
        assertThat(data.settings().matchedOpenings()).isFalse();
        assertThat(data.settings().offsetSimulationSeeds()).isTrue();
    }

    @Test
    void truncationIsLeftToTheSolverAloudUnlessAFlagAsksForIt() throws IOException {
        TestCase study = TestCase.basin(scratch)
                .write("penalties.json", "{\"hydro\": {\"fpha_violation_cost\": 1}}")
                .edit(
                        CONFIG,
                        ESTIMATION,
                        "\"modeling\": {\"inflow_non_negativity\": {\"method\": \"truncation\"}}, $0");
        String flag = "modeling.inflow_non_negativity.method=truncation";

        assertThat(study.read().settings().truncateInflows()).isFalse();
        assertThat(study.warnings()).singleElement().asString().contains("may be negative", "--set " + flag);
        assertThat(study.read(flag).settings().truncateInflows()).isTrue();
        assertThat(study.warnings(flag)).isEmpty();
    }

    @Test
    void brokenPenaltiesAreNamedAndNotRefused() throws IOException {
        assertThat(TestCase.basin(scratch).write("penalties.json", "{").warnings())
                .singleElement()
                .asString()
                .contains("penalties.json, line 1", "cannot show whether the case is Novomodelo's");
    }

    @Test
    void anyCaseCanAskForMatchedOpenings() throws IOException {
        TestCase study = TestCase.basin(scratch);
        Settings byFlag = study.read("sampling.matched=true").settings();
        Settings byKey = study.edit(CONFIG, ESTIMATION, "\"sampling\": {\"matched\": true}, $0")
                .read()
                .settings();

        assertThat(byFlag.matchedOpenings()).isTrue();
        assertThat(byFlag.offsetSimulationSeeds()).isTrue();
        assertThat(byKey).isEqualTo(byFlag);
    }

    /** December is weighed by days, and its uncovered days come from the history, as Novomodelo 0.23.2 was seen to do. */
    @Test
    void recentInflowsBecomeLags() throws IOException {
        TestCase study = withBoundary("""
                {"hydros": [
                  {"hydro_id": 4, "recent_inflows": [{"start_date": "2025-12-17", "end_date": "2026-01-01", "value_m3s": 274.5}]},
                  {"hydro_id": 2, "storage_hm3": 5},
                  {"hydro_id": 1, "recent_inflows": [
                    {"start_date": "2025-12-11", "end_date": "2026-01-01", "value_m3s": 510},
                    {"start_date": "2025-11-01", "end_date": "2025-12-11", "value_m3s": 200}]}]}
                """);

        List<EntityModel> hydros = study.study().description().entities();

        assertThat(hydros.get(0).dynamics().initialLags()).startsWith(new double[] {410, 200}, within(1e-9));
        assertThat(hydros.get(3).dynamics().initialLags()).startsWith(new double[] {434.5, 532}, within(1e-9));
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"hydro_id": 9} | hydros[0].hydro_id: hydro 9 is not in system/hydros.json
            {"hydro_id": 1}, {"hydro_id": 1} | 1 is also the hydro_id of hydros[0]
            {"hydro_id": 1, "recent_inflows": [{"start_date": "2025-12-01", "end_date": "2026-01-01"}]} | recent_inflows[0].value_m3s: the value is missing
            {"hydro_id": 1, "recent_inflows": [{"start_date": "2025-12-01", "end_date": "2026-01-01", "value_m3s": 1}, {"start_date": "2025-12-09", "end_date": "2026-01-01", "value_m3s": 2}]} | hydros[0].recent_inflows: the observations of hydro 1
            """)
    void aBadBoundaryIsNamedWithItsPlace(String entries, String message) throws IOException {
        assertThatThrownBy(withBoundary("{\"hydros\": [" + entries + "]}")::read)
                .hasMessageStartingWith(BOUNDARY)
                .hasMessageContaining(message);
    }

    @Test
    void bothFilesOfConditionsAreRefused() throws IOException {
        assertThatThrownBy(TestCase.basin(scratch).write(BOUNDARY, "{}")::read)
                .hasMessageStartingWith("boundary_conditions.json and initial_conditions.json: ");
    }

    @Test
    void aMissingLagIsAskedOfTheKeyThatTheCaseHas() throws IOException {
        TestCase study = withBoundary("{}").edit("scenarios/inflow_history.csv", "(?m)^1,2025-12-01,.*\n", "");

        assertThat(study.study().description().findings())
                .anyMatch(finding -> finding.message().contains("in neither recent_inflows nor the history"));
    }

    @Test
    void estimationNoiseWinsAndOnlyAFlagDoesSoInSilence() throws IOException {
        TestCase study = TestCase.basin(scratch).edit(CONFIG, ESTIMATION, NORMAL);
        assertThat(study.read().placeOf("estimation.noise"))
                .isEqualTo("config.json, modeling.inflow_residual.distribution");

        CaseData byFlag = study.read("estimation.noise=multiplicative");
        assertThat(byFlag.settings().estimation().noise()).isEqualTo(NoiseLaw.MULTIPLICATIVE);
        assertThat(byFlag.placeOf("estimation.noise")).isEqualTo("--set estimation.noise");
        assertThat(byFlag.reading().findings()).isEmpty();

        study.edit(CONFIG, "\"max_order\"", "\"noise\": \"multiplicative\", $0");
        assertThat(study.read().settings().estimation().noise()).isEqualTo(NoiseLaw.MULTIPLICATIVE);
        assertThat(study.warnings())
                .singleElement()
                .asString()
                .startsWith("config.json, modeling.inflow_residual.distribution: normal is not used");
    }

    @Test
    void theDistributionChoosesTheLawAndIsNamedInItsRefusals() throws IOException {
        TestCase study = TestCase.basin(scratch).edit(CONFIG, ESTIMATION, NORMAL.replace("normal", "lognormal_3p"));

        assertThat(study.read().settings().estimation().noise()).isEqualTo(NoiseLaw.LOGNORMAL_3P);
        assertThatThrownBy(study::study).hasMessageContaining("set modeling.inflow_residual.distribution to normal");
    }

    @Test
    void aCountBesideASelectionThatCountsIsNamed() {
        assertThat(TestCase.basin(scratch)
                        .warnings("training.selection.method=enumerated", "simulation.selection.method=replay"))
                .satisfiesExactly(
                        message -> assertThat(message)
                                .startsWith("config.json, training.forward_passes is not used: enumerated"),
                        message -> assertThat(message)
                                .startsWith("config.json, simulation.num_scenarios is not used: replay"));
    }

    private TestCase withBoundary(String json) throws IOException {
        return TestCase.basin(scratch).delete("initial_conditions.json").write(BOUNDARY, json);
    }
}
