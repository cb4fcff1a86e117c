package org.afluente.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.casefile.TestCase;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.model.input.AnnualTerm;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.law.MultiplicativeNoise;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.validation.ValidationReport;
import org.afluente.internal.model.validation.ValidationTally;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import org.afluente.internal.tables.output.TableFormat;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected values come from an independent implementation and from Cobre's own routines. */
class ReferenceCasesTest {
    private static Study brazil;

    private static Study brazil() {
        if (brazil == null) {
            brazil = new TestCase(SharedData.path("data/brazil-155")).study();
        }
        return brazil;
    }

    @Test
    void theBrazilianFitIsTheExpectedOne() throws IOException {
        Map<Integer, EntityModel> hydros = brazil().description().entities().stream()
                .collect(Collectors.toMap(hydro -> hydro.entity().id(), hydro -> hydro));
        List<String> lines = Files.readAllLines(SharedData.path("data/brazil-raw/expected_fit.csv"));
        assertThat(lines).hasSize(1 + 155 * 12);
        for (String line : lines.subList(1, lines.size())) {
            double[] expected = Arrays.stream(line.split(","))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            EntityModel hydro = hydros.get((int) expected[0]);
            // The study starts in January, so its first stages are the seasons.
            int stage = (int) expected[1];
            SeasonalStats stats = hydro.stats().stream()
                    .filter(row -> row.stageId() == stage)
                    .findFirst()
                    .orElseThrow();
            ArTerms terms = termsAt(hydro, stage);

            assertThat(stats.mean()).as(line).isCloseTo(expected[2], tolerance(expected[2]));
            assertThat(stats.std()).as(line).isCloseTo(expected[3], tolerance(expected[3]));
            assertThat(terms.residualStdRatio()).as(line).isCloseTo(expected[5], within(1e-9));
            assertThat(terms.coefficients())
                    .as(line)
                    .containsExactly(Arrays.copyOfRange(expected, 6, 6 + (int) expected[4]), within(1e-9));
        }
    }

    @Test
    void theBrazilianReplayHasTheExpectedExtremes() {
        ValidationReport.SourceNoise replay =
                ValidationTally.of(new OfflineRun(brazil(), 2)).noise().get(0);

        assertThat(replay.scenarios()).isEqualTo(82);
        assertThat(replay.statistics().count()).isEqualTo(1_525_200);
        assertThat(replay.statistics().extremeCount()).isEqualTo(7_064);
        assertThat(Math.max(replay.statistics().max(), -replay.statistics().min()))
                .isCloseTo(12.3222003, within(1e-7));
    }

    @Test
    void theWholeBrazilianRecordInvertsUnderMultiplicativeNoiseAndIsRebuilt() {
        Study study = new TestCase(SharedData.path("data/brazil-155"))
                .study("estimation.noise=multiplicative", "estimation.order_selection=pacf_annual");
        RunDescription run = study.description();
        Dynamics[] hydros = run.slots().stream().map(EntityModel::dynamics).toArray(Dynamics[]::new);
        double[][] states = new double[hydros.length][];
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();

        // The 82 windows of ten years cover every month on record.
        new OfflineRun(study, 2).inverted(vector -> {
            int stage = vector.stage();
            for (int slot = 0; slot < hydros.length; slot++) {
                states[slot] = stage == 0 ? hydros[slot].newState() : states[slot];
                double inflow = hydros[slot].realise(stage, vector.noise()[slot], states[slot]);
                hydros[slot].advance(run.transitions().get(stage), inflow, states[slot]);
                errors.accept(Math.abs(inflow - vector.values()[slot]));
            }
        });

        assertThat(errors.getCount()).isEqualTo(1_525_200);
        assertThat(errors.getMax()).isLessThan(1e-9);
        double[] taus = Arrays.stream(hydros)
                .flatMapToDouble(hydro -> Arrays.stream(((MultiplicativeNoise) hydro.noiseTerm()).shape(), 0, 12))
                .toArray();
        assertThat(Arrays.stream(taus).filter(tau -> tau > 0).count()).isEqualTo(1_821);
        assertThat(Arrays.stream(taus).filter(tau -> tau > 1).count()).isEqualTo(5);
    }

    @Test
    void noiseAndModelRebuildTheBrazilianRecord() throws IOException {
        Map<Integer, double[]> record = new HashMap<>();
        try (Stream<String> lines = Files.lines(SharedData.path("data/brazil-raw/incremental.csv"))) {
            lines.skip(1).map(line -> line.split(",")).forEach(cells -> {
                LocalDate date = LocalDate.parse(cells[1]);
                record.computeIfAbsent(Integer.parseInt(cells[0]), id -> new double[91 * 12])[
                                (date.getYear() - 1931) * 12 + date.getMonthValue() - 1] =
                        Double.parseDouble(cells[2]);
            });
        }
        List<EntityModel> hydros = brazil().description().slots();
        double[][] lags = new double[hydros.size()][];
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();

        new OfflineRun(brazil(), 2).inverted(vector -> {
            int stage = vector.stage();
            for (int slot = 0; slot < lags.length; slot++) {
                Dynamics model = hydros.get(slot).dynamics();
                lags[slot] = stage == 0 ? model.initialLags().clone() : lags[slot];
                double inflow = model.base()[stage] + model.sigma()[stage] * vector.noise()[slot];
                for (int lag = lags[slot].length - 1; lag >= 0; lag--) {
                    inflow += model.coefficients()[stage * lags[slot].length + lag] * lags[slot][lag];
                    lags[slot][lag] = lag == 0 ? inflow : lags[slot][lag - 1];
                }
                double observed = record.get(hydros.get(slot).entity().id())[(vector.scenarioId() - 1931) * 12 + stage];
                errors.accept(Math.abs(inflow - observed) / Math.max(1, Math.abs(observed)));
            }
        });

        assertThat(errors.getCount()).isEqualTo(1_525_200);
        assertThat(errors.getMax()).isLessThan(1e-9);
    }

    @Test
    void cobresEstimatedCaseHasItsCheckValues() {
        EntityModel hydro =
                cobre("d26-estimated-par2").study().description().entities().get(0);

        assertThat(IntStream.range(0, 12).map(stage -> termsAt(hydro, stage).coefficients().length))
                .containsExactly(1, 2, 2, 1, 1, 2, 1, 1, 1, 2, 1, 1);
        assertThat(hydro.dynamics().base()[0]).isCloseTo(28.6979478698, within(1e-9));
        assertThat(hydro.dynamics().coefficients()[0]).isCloseTo(0.8752095043, within(1e-9));
        assertThat(hydro.dynamics().sigma()[0]).isCloseTo(33.6155876571, within(1e-9));
    }

    @Test
    void cobresAnnualCaseHasItsCheckValues() {
        RunDescription run = cobre("d12-par-annual").study().description();
        EntityModel hydro = run.entities().get(0);
        AnnualTerm annual = hydro.annual().stream()
                .filter(term -> term.stageId() == 0)
                .findFirst()
                .orElseThrow();
        Correlation.Profile pooled = run.correlation().profiles().stream()
                .filter(profile -> profile.name().equals("default"))
                .findFirst()
                .orElseThrow();

        assertThat(termsAt(hydro, 0).coefficients()[0]).isCloseTo(0.7755455596, within(1e-9));
        assertThat(annual.coefficient()).isCloseTo(-0.1264034700, within(1e-9));
        assertThat(hydro.dynamics().base()[0]).isCloseTo(117.0054561105, within(1e-9));
        assertThat(pooled.groups().get(0).rows()[0][1]).isCloseTo(-0.0200805895, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1dtoy",
                "4ree",
                "d12-par-annual",
                "d14-block-factors",
                "d15-non-controllable-source",
                "d16-par1-lag-shift",
                "d19-multi-hydro-par",
                "d26-estimated-par2",
                "d28-decomp-weekly-monthly",
                "d29-weekly-par-noise-sharing",
                "d30-multi-resolution-monthly-quarterly"
            })
    void cobresCasesRun(String name, @TempDir Path out) {
        CaseData data = cobre(name).read();
        Study study = Fit.study(data, new RunOptions(true, false, false, 0), 2);

        ExportResult result = RunExporter.export(
                new OfflineRun(study, 2),
                new ExportRequest(out, TableFormat.PARQUET, Set.of(), List.of(), 2),
                done -> {});

        Settings settings = data.settings();
        long trajectories = (long) settings.iterations() * settings.forwardPasses() + settings.simulationScenarios();
        assertThat(data.reading().findings()).isEmpty();
        assertThat(trajectories).isPositive();
        assertThat(result.rows())
                .containsEntry(
                        "inflows.parquet",
                        trajectories
                                * data.stages().size()
                                * data.hydros().entities().size());
    }

    private static TestCase cobre(String name) {
        return new TestCase(SharedData.path("data/cobre-0.5.1-cases").resolve(name));
    }

    private static ArTerms termsAt(EntityModel hydro, int stageId) {
        return hydro.autoregression().stream()
                .filter(terms -> terms.stageId() == stageId)
                .findFirst()
                .orElse(new ArTerms(0, stageId, new double[0], 1));
    }

    private static Offset<Double> tolerance(double expected) {
        return within(1e-9 * Math.max(1, Math.abs(expected)));
    }
}
