package org.afluente.internal.casefile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.AnnualTerm;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.NoiseLaw;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaseReaderTest {
    @TempDir
    Path scratch;

    @Test
    void readsEveryFileOfACase() {
        CaseData data = TestCase.everyFile(scratch).read();

        assertThat(data.reading().findings()).isEmpty();
        assertThat(data.settings().treeSeed()).isEqualTo(1234);
        assertThat(data.settings().iterations()).isEqualTo(3);
        assertThat(data.settings().truncateInflows()).isTrue();
        assertThat(data.settings().estimation())
                .isEqualTo(new Estimation(2, false, 30, 2.5, false, NoiseLaw.NORMAL, CorrelationBasis.RESIDUALS));
        assertThat(data.stages().get(1))
                .isEqualTo(
                        new Stage(6, LocalDate.of(2026, 3, 1), LocalDate.of(2026, 4, 1), 2, 2, SamplingMethod.SAA, 2));
        assertThat(data.hydros().entities())
                .as("by date of operation")
                .extracting(Entity::name)
                .containsExactly("Conceição", "São Simão");
        assertThat(data.classes().ncs().entities()).containsExactly(new Entity(EntityClass.NCS, 4, "Eólica", 1200.5));
        assertThat(data.classes().loads().stats()).contains(new SeasonalStats(1, 6, 9200, 310.5));
        assertThat(data.classes().loads().blockFactors().get(0).factors()).containsExactly(1.25, 1);
        assertThat(data.inflows().autoregression().get(1).coefficients()).containsExactly(0.5, -0.125);
        assertThat(data.inflows().annual()).containsExactly(new AnnualTerm(3, 6, -0.05, 1100.5, 90));
        assertThat(data.inflows().pastInflows().get(7)).containsExactly(75.25, 70);
        assertThat(data.inflows().recentObservations().get(0).valuesM3s()).containsExactly(66.5);
        assertThat(data.hydros().external().scenarioIds()).containsExactly(1, 4);
        assertThat(data.hydros().external().values()[1][0]).containsExactly(1600, 1375.75);
        assertThat(data.suppliedTree().noise()[1][1]).containsExactly(-1, -1.125, -1.25, -1.375);
        assertThat(data.correlation().schedule()).isEqualTo(Map.of(6, "dry"));
    }

    @Test
    void theNewerFormatChangesSeedRatioAndTree() throws IOException {
        TestCase study = TestCase.everyFile(scratch);
        assertThat(study.read().settings().simulation().seed()).isEqualTo(5);

        CaseData newer = inNewerFormat(study).read();

        assertThat(newer.settings().simulation().seed()).isEqualTo(9);
        assertThat(newer.settings().offsetSimulationSeeds()).isFalse();
        assertThat(newer.settings().forwardPasses()).isEqualTo(2);
        assertThat(newer.settings().estimation().deriveResidualRatio()).isTrue();
        assertThat(newer.classes().ncs().external().values()[0][0]).containsExactly(0.35, 0.55);
        assertThat(newer.suppliedTree()).isNull();
        assertThat(newer.reading().findings()).extracting(Finding::code).containsExactly("unused-file");
        assertThat(study.read("training.scenario_source.openings.source=file").suppliedTree())
                .isNotNull();
    }

    @Test
    void eitherSpellingOverridesACountAndKeepsTheFormat() throws IOException {
        Settings older = TestCase.everyFile(scratch)
                .read("training.selection.forward_passes=8")
                .settings();
        Settings newer = inNewerFormat(TestCase.everyFile(scratch))
                .read("training.forward_passes=9")
                .settings();

        assertThat(older.forwardPasses()).isEqualTo(8);
        assertThat(older.offsetSimulationSeeds()).isTrue();
        assertThat(older.estimation().deriveResidualRatio()).isFalse();
        assertThat(newer.forwardPasses()).isEqualTo(9);
    }

    @Test
    void overridesTakeJsonAndPlainText() {
        Settings settings = TestCase.basin(scratch)
                .read(
                        "simulation.scenario_source.historical_years={\"from\":1983,\"to\":1985}",
                        "estimation.order_selection=pacf_annual",
                        "training.tree_seed=9007199254740993")
                .settings();

        assertThat(settings.simulation().historicalYears()).containsExactly(1983, 1984, 1985);
        assertThat(settings.estimation().annual()).isTrue();
        assertThat(settings.treeSeed()).isEqualTo(9007199254740993L);
    }

    @Test
    void stagePositionsStandInForIds() throws IOException {
        TestCase byPosition = TestCase.everyFile(scratch);
        for (String table : List.of("scenarios/noise_openings.csv", "scenarios/external_inflow_scenarios.csv")) {
            byPosition.edit(table, "\n5,", "\n0,").edit(table, "\n6,", "\n1,");
        }
        assertThat(byPosition.study().description().id())
                .isEqualTo(TestCase.everyFile(scratch).study().description().id());
    }

    @Test
    void rowOrderRepeatsAndHandEditedJsonChangeNothing() throws IOException {
        TestCase study = TestCase.basin(scratch);
        String clean = study.study().description().id();
        List<String> lines = Files.readAllLines(study.directory().resolve("scenarios/inflow_history.csv"));
        lines.add(lines.get(7));
        Collections.shuffle(lines.subList(1, lines.size()), new Random(1));

        study.delete("scenarios/inflow_history.csv").write("scenarios/inflow_history.CSV", String.join("\n", lines));
        study.edit("config.json", "^", "\uFEFF// a note\n")
                .edit("config.json", "\"max_order\": 3", "\"max_order\": \"3.0\",");
        study.edit("stages.json", "(\\d{4})-(\\d\\d)-01", "01/$2/$1");

        assertThat(study.study().description().id()).isEqualTo(clean);
    }

    @Test
    void aMissingCellOfTheHistoryIsADeclaredGap() throws IOException {
        TestCase study =
                TestCase.basin(scratch).edit("scenarios/inflow_history.csv", "(?m)^(2,1961-03-01),.*", "$1,NA");

        assertThat(study.read().inflows().history().get(1).valuesM3s()[2]).isNaN();
        assertThat(study.study().description().findings())
                .anyMatch(finding -> finding.message().contains("1961-03"));
    }

    @Test
    void aSuspectGapCodeInTheHistoryIsNamedAndStillRead() throws IOException {
        TestCase study = TestCase.basin(scratch)
                .edit("scenarios/inflow_history.csv", "(?m)^(2,1961-03-01),.*\n(2,1961-04-01),.*", "$1,-99\n$2,-99");

        assertThat(study.warnings()).singleElement().asString().contains("hydro 2 has -99 in 2 rows, from 1961-03-01");
        assertThat(study.read().inflows().history().get(1).valuesM3s()[2]).isEqualTo(-99);
    }

    @Test
    void misspeltKeysAndFilesAreNamedOnce() throws IOException {
        TestCase study = TestCase.basin(scratch)
                .edit("config.json", "tree_seed", "tree_sede")
                .edit("config.json", "max_order", "MaxOrder")
                .edit("stages.json", "\"num_scenarios\"", "\"sampling_metod\": \"lhs\", $0")
                .write("scenarios/corelation.json", "{}");

        assertThat(study.warnings("simulation.enabeld=false"))
                .satisfiesExactlyInAnyOrder(
                        message -> assertThat(message).contains("\"tree_sede\"", "Did you mean \"tree_seed\""),
                        message -> assertThat(message).contains("\"MaxOrder\"", "Did you mean \"max_order\""),
                        message ->
                                assertThat(message).contains("\"sampling_metod\"", "Did you mean \"sampling_method\""),
                        message -> assertThat(message).contains("corelation.json is not read", "scenarios/correlation"),
                        message -> assertThat(message).contains("--set", "Did you mean \"simulation.enabled\""));
    }

    @Test
    void aHydroNeedsNoStatisticsBeforeItsEntryAndKeepsItsSlot() throws IOException {
        TestCase study = TestCase.everyFile(scratch)
                .edit("scenarios/inflow_seasonal_stats.csv", "7,5,.*\n", "")
                .edit("system/hydros.json", "\"id\": 7,", "$0 \"entry_stage_id\": 6,");

        assertThat(study.read().hydros().entities()).extracting(Entity::id).containsExactly(7, 3);
    }

    @Test
    void pastInflowsAreReadAlone() throws IOException {
        TestCase study = TestCase.everyFile(scratch).delete("config.json");

        assertThat(CaseReader.pastInflows(study.directory()).get(3)).containsExactly(1400.5, 1300);
    }

    private static TestCase inNewerFormat(TestCase study) throws IOException {
        return study.edit(
                        "config.json",
                        "\"(forward_passes|num_scenarios)\": 2",
                        "\"selection\": {\"method\": \"sampled\", $0}")
                .edit("stages.json", "num_scenarios", "num_openings")
                .edit("scenarios/external_ncs_scenarios.csv", "value", "availability_factor");
    }
}
