package org.afluente.internal.fit.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.AnnualTerm;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.model.run.RunDescription;
import org.junit.jupiter.api.Test;

/** Given, partly given and fitted models, their lags, and their inversion. Expected values are by hand. */
class ModelTest {
    private static Dynamics dynamics(TestCase study) {
        return study.description().entities().get(0).dynamics();
    }

    private static TestCase replaying(TestCase study, double... targets) {
        study.external = new ExternalValues(new int[] {0}, new int[] {0}, new double[][][] {{targets}});
        study.training = TestCase.inflowsFrom(Scheme.EXTERNAL);
        return study;
    }

    private static double[] noise(TestCase study) {
        return study.forward(vector -> vector.noise[0]).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    private static Stage stage(int id, String start, String end, int season) {
        return new Stage(id, LocalDate.parse(start), LocalDate.parse(end), season, 2, SamplingMethod.SAA, 1);
    }

    private static FlowSeries observed(String start, String end, double value) {
        return new FlowSeries(
                0,
                new int[] {(int) LocalDate.parse(start).toEpochDay()},
                new int[] {(int) LocalDate.parse(end).toEpochDay()},
                new double[] {value});
    }

    @Test
    void inversionStartsFromPastInflowsAndFollowsTheTargets() {
        TestCase study = replaying(new TestCase(1, 2, 1).withStats(160, 25).withTerms(1, 0.5), 130, 95);
        study.past.put(0, new double[] {110});

        assertThat(noise(study)).containsExactly(new double[] {-0.2, -2}, within(1e-12));
    }

    @Test
    void annualTermSpreadsOverTwelveLagsAndAllEnterTheInversion() {
        TestCase study = new TestCase(1, 12, 1).withStats(100, 30).withTerms(1, 0.3);
        study.annual.add(new AnnualTerm(0, 0, 0.6, 100, 30));
        study.past.put(0, new double[] {100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 700});

        assertThat(Arrays.copyOf(dynamics(study).coefficients(), 12))
                .containsExactly(
                        new double[] {0.35, .05, .05, .05, .05, .05, .05, .05, .05, .05, .05, .05}, within(1e-12));
        assertThat(dynamics(study).base()[0]).isCloseTo(10, within(1e-12));
        assertThat(noise(replaying(
                        study, DoubleStream.generate(() -> 100).limit(12).toArray()))[0])
                .isCloseTo(-1, within(1e-12));
    }

    @Test
    void anAbsentRatioIsDerived() {
        assertThat(dynamics(new TestCase(1, 12, 1).withStats().withTerms(Double.NaN, 0.6))
                        .sigma()[3])
                .isCloseTo(16, within(1e-12));
    }

    @Test
    void swappingTheStatisticsKeepsTheFittedCoefficients() {
        TestCase study = new TestCase(1, 12, 1).withHistory(0, "1950-01", TestCase.record(3, 720, 0.7));
        EntityModel fitted = study.description().entities().get(0);

        EntityModel swapped = study.withStats(300, 10).description().entities().get(0);

        assertThat(swapped.autoregression())
                .isNotEmpty()
                .usingRecursiveComparison()
                .isEqualTo(fitted.autoregression());
        assertThat(swapped.dynamics().sigma()[0])
                .isEqualTo(10 * fitted.autoregression().get(0).residualStdRatio());
        assertThat(study.warnings("residual-bias")).singleElement().asString().contains("wetter");
    }

    @Test
    void givenCoefficientsTakeTheHistorysStatistics() {
        double[] record = IntStream.range(0, 24)
                .mapToDouble(month -> month < 12 ? 80 : 120)
                .toArray();

        Dynamics dynamics = dynamics(new TestCase(1, 1, 1).withTerms(0.8, 0.5).withHistory(0, "2028-01", record));

        assertThat(new double[] {dynamics.base()[0], dynamics.sigma()[0], dynamics.initialLags()[0]})
                .containsExactly(50, 16, 120);
    }

    @Test
    void initialLagsFallBackFromPastInflowsToRecentObservationsToTheMean() {
        TestCase study = new TestCase(1, 12, 1).withStats().withTerms(0.8, 0.3, 0.2, 0.1);
        study.past.put(0, new double[] {11});
        study.recent.add(observed("2029-11-01", "2030-01-01", 22));

        assertThat(dynamics(study).initialLags()).containsExactly(11, 22, 100);
        assertThat(study.warnings("initial-lags-assumed"))
                .singleElement()
                .asString()
                .contains("lags 3 ");
    }

    @Test
    void weeksShareNoiseAndMoveTheLagsWhenTheMonthCloses() {
        TestCase study = new TestCase(1, 0, 1);
        study.stages.addAll(List.of(
                stage(0, "2030-02-15", "2030-02-22", 1),
                stage(1, "2030-02-22", "2030-03-01", 1),
                stage(2, "2030-03-01", "2030-04-01", 2)));
        study.withStats().withTerms(1, 0.5).recent.add(observed("2030-02-01", "2030-02-15", 200));
        study.past.put(0, new double[] {60});

        assertThat(study.openings(1).get(1).noise())
                .isEqualTo(study.openings(0).get(1).noise())
                .isNotEqualTo(study.openings(2).get(1).noise());
        // February averages (14·200 + 7·100 + 7·60) / 28 = 140.
        assertThat(noise(replaying(study, 100, 60, 120))).containsExactly(new double[] {1, -1, 0}, within(1e-12));
    }

    @Test
    void quarterlyStagesLagOnTheMeanOfTheLastMonths() {
        TestCase study = new TestCase(1, 3, 1);
        List<Seasons.Season> seasons = new ArrayList<>(Seasons.monthly().seasons());
        IntStream.range(0, 4).forEach(q -> seasons.add(new Seasons.Season(12 + q, "Q", 3 * q + 1, 1, 3 * q + 3, 31)));
        study.seasons = new Seasons(Seasons.Cycle.CUSTOM, seasons);
        study.stages.addAll(
                List.of(stage(3, "2030-04-01", "2030-07-01", 13), stage(4, "2030-07-01", "2030-10-01", 14)));

        // The first quarter averages (31·100 + 28·190 + 31·100) / 90 = 128.
        assertThat(noise(replaying(study.withStats().withTerms(1, 0.5), 100, 190, 100, 500, 114))[4])
                .isCloseTo(0, within(1e-12));
    }

    @Test
    void aModelIsFittedToTheExternalEnsembleWithinEachScenario() {
        TestCase study = new TestCase(1, 12, 1);
        double[][][] values = IntStream.range(0, 3000)
                .mapToObj(scenario ->
                        new double[][] {Arrays.copyOfRange(TestCase.record(1009L * scenario, 40, 0.7), 28, 40)})
                .toArray(double[][][]::new);
        study.external = new ExternalValues(IntStream.range(0, 3000).toArray(), new int[] {0}, values);
        study.training = TestCase.inflowsFrom(Scheme.EXTERNAL);

        RunDescription run = study.description();

        assertThat(run.provenance().coefficients()).isEqualTo(Provenance.Origin.FITTED_TO_EXTERNAL);
        assertThat(run.entities().get(0).autoregression())
                .as("January has no December in its own scenario")
                .hasSize(11)
                .allSatisfy(terms -> assertThat(terms.coefficients()[0]).isCloseTo(0.7, within(0.08)));
    }

    @Test
    void externalIdsAreKeptAndUnequalClassesCycleOnTheirOwn() {
        TestCase study = new TestCase(1, 1, 5).withStats();
        study.external =
                new ExternalValues(new int[] {1, 4, 9}, new int[] {0}, new double[][][] {{{10}}, {{40}}, {{90}}});
        study.loads = study.single(
                EntityClass.LOAD, 10, 2, new ExternalValues(new int[] {1, 2}, new int[] {0}, new double[][][] {
                    {{-3}}, {{12}}
                }));
        study.simulation = new ScenarioSource(Scheme.EXTERNAL, Scheme.EXTERNAL, Scheme.IN_SAMPLE, 0, List.of());
        study.iterations = 0;
        study.simulations = 4;
        study.options = new RunOptions(true, false, false, 0);

        assertThat(study.forward(v -> v.inflowScenario + ":" + v.values.inflowsM3s()[0] + " " + v.loadScenario + ":"
                        + v.values.loadsMw()[0]))
                .containsExactly("1:10.0 1:-3.0", "4:40.0 2:12.0", "9:90.0 1:-3.0", "1:10.0 2:12.0");
        assertThat(study.warnings("unequal-scenario-counts"))
                .singleElement()
                .asString()
                .contains("3 inflow, 2 load");
    }

    @Test
    void theChaptersChecksAreMade() {
        assertThatThrownBy(replaying(new TestCase(1, 2, 1).withStats(100, 0), 100, 101)::run)
                .hasMessageContaining("stage 1: hydro 0 is 101.0");
        assertThatThrownBy(new TestCase(1, 1, 1).withStats().withTerms(0, 0.5)::run)
                .hasMessageContaining("residual_std_ratio");
        assertThatThrownBy(new TestCase(1, 1, 1).withStats(100, 0).withTerms(1, 0.5)::run)
                .hasMessageContaining("standard deviation is 0");
        assertThat(replaying(new TestCase(1, 1, 1).withStats(), 200).warnings("extreme-noise"))
                .singleElement()
                .asString()
                .contains("5.000");
        TestCase explosive = new TestCase(1, 12, 1).withStats().withTerms(0.05, 1.1);
        for (String code : List.of("seasonal-roots", "explosive-model", "small-residual")) {
            assertThat(explosive.warnings(code)).as(code).hasSize(1);
        }
    }

    @Test
    void oversizedStudiesAreRefused() {
        assertThatThrownBy(new TestCase(1, 1, 100_001).withStats()::run).hasMessageContaining("100,001 openings");
        assertThatThrownBy(new TestCase(20_001, 1, 1)::run).hasMessageContaining("20,001 slots");
        assertThatThrownBy(new TestCase(1_000, 100, 100_000)::run).hasMessageContaining("JAVA_OPTS");
    }
}
