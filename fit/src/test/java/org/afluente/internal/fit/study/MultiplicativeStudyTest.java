package org.afluente.internal.fit.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.MultiplicativeNoise;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.validation.ValidationTally;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MultiplicativeStudyTest {
    private static final int MONTHS = 40 * 12;
    private static final RunOptions VALUES = new RunOptions(true, false, false, 0);

    /** Lognormal, persistent and so skewed that normal noise often goes below zero. */
    static double[] river(long seed, int periods) {
        return Arrays.stream(TestCase.record(seed, periods, 0.7))
                .map(flow -> 50 * StrictMath.exp((flow - 100) / 30))
                .toArray();
    }

    private static TestCase multiplicative(TestCase study, boolean annual) {
        study.estimation = new Estimation(
                2, annual, 0, Double.POSITIVE_INFINITY, false, NoiseLaw.MULTIPLICATIVE, CorrelationBasis.FLOWS);
        study.options = VALUES;
        study.passes = 20;
        return study;
    }

    private static TestCase study(int stages, SamplingMethod method, double[] record) {
        return multiplicative(new TestCase(2, stages, 4, method), true)
                .withHistory(0, "1990-01", record)
                .withHistory(1, "1990-01", river(2, MONTHS));
    }

    private static TestCase study(double[] record) {
        return study(14, SamplingMethod.SAA, record);
    }

    private static TestCase study() {
        return study(river(1, MONTHS));
    }

    static Dynamics first(TestCase study) {
        return study.description().entities().get(0).dynamics();
    }

    /** Follows the first hydro as a solver would, by its rows alone, and returns its inflows. */
    static DoubleSummaryStatistics assertRowsGiveTheInflows(TestCase study) {
        RunContent run = study.run();
        RunDescription description = run.description();
        Dynamics hydro = description.entities().get(0).dynamics();
        double[] state = hydro.newState();
        double[] slopes = new double[hydro.lagCount()];
        DoubleSummaryStatistics inflows = new DoubleSummaryStatistics();
        run.forward(vector -> {
            if (vector.stage == 0) {
                hydro.reset(state);
            }
            double inflow = hydro.affine(vector.stage, vector.noise[0], slopes);
            for (int lag = 0; lag < slopes.length; lag++) {
                inflow += slopes[lag] * state[lag];
            }
            assertThat(vector.values.inflowsM3s()[0]).isCloseTo(inflow, within(1e-9));
            hydro.advance(description.transitions().get(vector.stage), inflow, state);
            inflows.accept(inflow);
        });
        assertThat(inflows.getCount()).isEqualTo(description.forwardCount());
        return inflows;
    }

    /** Draws afresh, and expects positive inflows with the mean of the record. */
    static void assertLooksLike(double[] record, TestCase study) {
        study.training = TestCase.inflowsFrom(Scheme.OUT_OF_SAMPLE);
        study.passes = 200;
        DoubleSummaryStatistics inflows = assertRowsGiveTheInflows(study);
        assertThat(first(study).lagCount()).isPositive();
        assertThat(inflows.getMin()).isPositive();
        assertThat(inflows.getAverage())
                .isCloseTo(
                        Arrays.stream(record).filter(Double::isFinite).average().orElseThrow(), withinPercentage(8));
    }

    @ParameterizedTest
    @EnumSource(SamplingMethod.class)
    void everyMethodAndSchemeGivesPositiveInflowsThatTheSolversRowsReproduce(SamplingMethod method) {
        for (Scheme scheme : List.of(Scheme.IN_SAMPLE, Scheme.OUT_OF_SAMPLE, Scheme.HISTORICAL)) {
            TestCase study = study(14, method, river(1, MONTHS));
            study.training = TestCase.inflowsFrom(scheme);
            assertThat(assertRowsGiveTheInflows(study).getMin()).isPositive();
        }
    }

    @Test
    void normalNoiseGoesNegativeOnTheSameRecord() {
        TestCase study = study();
        study.under(NoiseLaw.NORMAL, CorrelationBasis.FLOWS);
        assertThat(assertRowsGiveTheInflows(study).getMin()).isNegative();
    }

    static String idAndBits(TestCase study, int threads) {
        study.training = TestCase.inflowsFrom(Scheme.OUT_OF_SAMPLE);
        study.simulation = TestCase.inflowsFrom(Scheme.HISTORICAL);
        study.simulations = 30;
        RunContent run = study.run(threads);
        List<Integer> hashes = new ArrayList<>();
        run.forward(vector -> hashes.add(Arrays.hashCode(vector.noise) + Arrays.hashCode(vector.values.inflowsM3s())));
        return run.description().id() + " " + hashes.hashCode();
    }

    /** A released run's numbers must never move. */
    @Test
    void idAndBitsAreFixedOnAnyThreadCount() {
        for (int threads : new int[] {1, 3}) {
            assertThat(idAndBits(study(), threads)).isEqualTo("e6c1f9db1c230dc7 1741532562");
        }
    }

    @Test
    void eachOptionMakesAnotherRun() {
        TestCase study = study();
        List<String> ids = new ArrayList<>();
        for (NoiseLaw law : NoiseLaw.values()) {
            for (CorrelationBasis basis : CorrelationBasis.values()) {
                study.under(law, basis);
                ids.add(study.description().id());
            }
        }
        assertThat(ids).doesNotHaveDuplicates();
    }

    @Test
    void completeTreeFollowsEachPathsOwnLags() {
        TestCase study = study(2, SamplingMethod.LHS, river(1, MONTHS));
        study.options = new RunOptions(false, false, true, 0);
        Dynamics hydro = first(study);
        List<Double> inflows = new ArrayList<>();

        study.run().nodes(node -> {
            double[] state = hydro.newState();
            if (node.stage == 1) {
                hydro.advance(study.description().transitions().get(0), inflows.get((int) node.parent), state);
            }
            inflows.add(node.values.inflowsM3s()[0]);
            assertThat(node.values.inflowsM3s()[0]).isEqualTo(hydro.realise(node.stage, node.noise[0], state));
        });

        assertThat(inflows).hasSize(4 + 16).doesNotHaveDuplicates();
    }

    @Test
    void recordWithGaps() {
        double[] record = river(1, MONTHS);
        IntStream.range(0, MONTHS)
                .filter(month -> month % 41 == 7 || month / 12 == 20)
                .forEach(month -> record[month] = Double.NaN);

        assertLooksLike(record, multiplicative(new TestCase(1, 60, 4), true).withHistory(0, "1990-01", record));
    }

    @Test
    void weeklySeasonsThroughAYearOf53Weeks() {
        TestCase study = multiplicative(new TestCase(1, 0, 4), false);
        study.seasons = new Seasons(
                Seasons.Cycle.WEEKLY,
                IntStream.range(0, 52)
                        .mapToObj(week -> new Seasons.Season(week, "", 1, 1, 12, 31))
                        .toList());
        LocalDate start = LocalDate.of(2032, 1, 5);
        for (int id = 0; id < 70; id++) {
            LocalDate monday = start.plusWeeks(id);
            int season = Math.min(52, monday.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR)) - 1;
            study.stages.add(new Stage(id, monday, monday.plusWeeks(1), season, 4, SamplingMethod.SAA, 1));
        }
        double[] record = river(1, 30 * 52);
        int[] days = IntStream.range(0, record.length)
                .map(week -> (int) start.minusWeeks(record.length - week).toEpochDay())
                .toArray();
        study.history.add(
                new FlowSeries(0, days, Arrays.stream(days).map(day -> day + 7).toArray(), record));

        assertLooksLike(record, study);
    }

    /** Months with negative flows become lags of quarters that have none, and weeks share their month's lags. */
    @Test
    void weeksThenMonthsThenQuartersStayAffineAndUnbiased() {
        double[] record = river(1, MONTHS);
        IntStream.range(0, 12).forEach(month -> record[37 * month] = -20);
        TestCase study = multiplicative(new TestCase(1, 0, 4), false).withHistory(0, "1990-01", record);
        Stream<Seasons.Season> quarters = IntStream.range(0, 4)
                .mapToObj(quarter -> new Seasons.Season(12 + quarter, "", 3 * quarter + 1, 1, 3 * quarter + 3, 31));
        study.seasons = new Seasons(
                Seasons.Cycle.CUSTOM,
                Stream.concat(Seasons.monthly().seasons().stream(), quarters).toList());
        List<LocalDate> starts = Stream.of("01-01", "01-11", "01-21", "02-01", "03-01", "04-01", "07-01", "10-01")
                .map(day -> LocalDate.parse("2030-" + day))
                .toList();
        int[] seasons = {0, 0, 0, 1, 2, 13, 14};
        for (int id = 0; id < seasons.length; id++) {
            study.stages.add(new Stage(id, starts.get(id), starts.get(id + 1), seasons[id], 4, SamplingMethod.SAA, 1));
        }
        RunDescription run = study.description();
        Dynamics hydro = run.entities().get(0).dynamics();
        MultiplicativeNoise law = (MultiplicativeNoise) hydro.noiseTerm();
        double[] means = law.parameters().get(0).byStage();
        double[] driest = hydro.newState();
        double[] average = hydro.newState();

        for (int stage = 0; stage < seasons.length; stage++) {
            assertThat(law.isAffine(stage, hydro.predict(stage, driest))).isTrue();
            if (stage > 3) {
                assertThat(hydro.predict(stage, average)).isCloseTo(means[stage], within(1e-9));
            }
            hydro.advance(run.transitions().get(stage), law.floor(stage), driest);
            hydro.advance(run.transitions().get(stage), means[stage], average);
        }
        assertThat(law.floor(4)).isLessThan(-20);
        assertThat(law.floor(5)).isGreaterThan(-5);
    }

    @Test
    void externalEnsembleIsFittedAndReplayed() {
        TestCase study = multiplicative(new TestCase(1, 6, 4), false);
        double[][][] values = IntStream.range(0, 50)
                .mapToObj(scenario -> new double[][] {river(new Random(scenario).nextLong(), 6)})
                .toArray(double[][][]::new);
        study.external = new ExternalValues(IntStream.range(0, 50).toArray(), new int[] {0}, values);
        study.training = TestCase.inflowsFrom(Scheme.EXTERNAL);
        study.simulations = 20;

        assertThat(assertRowsGiveTheInflows(study).getMin()).isPositive();
        assertThat(Arrays.copyOf(study.inflows(), 6)).containsExactly(values[0][0]);
        assertThat(first(study).coefficients()[3 * first(study).lagCount()]).isGreaterThan(0.3);
        assertThat(study.warnings("lags-not-fitted")).singleElement().asString().contains("stages 0, 1 have");
    }

    @Test
    void weeksThatShareTheirOpeningsKeepTheirOwnShapes() {
        TestCase study = multiplicative(new TestCase(1, 0, 4), true);
        for (int id = 0; id < 3; id++) {
            LocalDate start = LocalDate.of(2030, 1, 1).plusWeeks(id);
            study.stages.add(new Stage(id, start, start.plusWeeks(1), 0, 4, SamplingMethod.SAA, 1));
        }
        double[][][] values = IntStream.range(0, 9)
                .mapToObj(scenario -> new double[][] {river(1000L * scenario, 3)})
                .toArray(double[][][]::new);
        study.external = new ExternalValues(IntStream.range(0, 9).toArray(), new int[] {0}, values);
        study.simulation = TestCase.inflowsFrom(Scheme.EXTERNAL);
        study.simulations = 9;

        assertThat(((MultiplicativeNoise) first(study).noiseTerm()).shape()).doesNotHaveDuplicates();
        assertRowsGiveTheInflows(study);
    }

    @Test
    void zerosAreCountedApartFromExtremeNoise() {
        double[] record = TestCase.record(1, MONTHS, 0.5);
        record[100] = 0;
        TestCase study = multiplicative(new TestCase(1, 12, 4), false).withHistory(0, "1990-01", record);
        study.training = TestCase.inflowsFrom(Scheme.HISTORICAL, 1998);

        assertThat(study.warnings("value-at-floor")).singleElement().asString().contains("1 historical value at");
        assertThat(study.warnings("extreme-noise")).isEmpty();
        var noise = ValidationTally.of(study.run()).noise().get(0).statistics();
        assertThat(noise.extremeCount()).isZero();
        assertThat(noise.min())
                .isEqualTo(-4 - 1 / ((MultiplicativeNoise) first(study).noiseTerm()).shape()[4]);
    }

    @Test
    void lagsBelowTheFloorAreWarnedOf() {
        TestCase study = study();
        assertThat(study.warnings("lag-below-floor")).isEmpty();
        study.past.put(0, new double[] {-300, 40});
        assertThat(study.warnings("lag-below-floor")).singleElement().asString().contains("hydro 0", "initial lags 1 ");

        study.past.clear();
        double[] dry = river(3, 14);
        dry[5] = -1;
        study.external = new ExternalValues(new int[] {0}, new int[] {0, 1}, new double[][][] {{river(4, 14), dry}});
        study.training = TestCase.inflowsFrom(Scheme.EXTERNAL);
        assertThat(study.warnings("lag-below-floor"))
                .singleElement()
                .asString()
                .contains("hydro 1", "1 external value");
    }

    @Test
    void heavyTailsIdleSettingsAndTruncatedNegativesAreWarnedOf() {
        double[] record = river(1, MONTHS);
        TestCase plain = study(record);
        plain.truncate = true;
        assertThat(ValidationTally.of(plain.run()).warnings()).isEmpty();

        record[14] = 9000;
        record[20] = -5;
        TestCase study = study(record);
        study.truncate = true;
        study.estimation = new Estimation(2, true, 0, 3, false, NoiseLaw.MULTIPLICATIVE, CorrelationBasis.RESIDUALS);
        assertThat(study.warnings("extreme-floods")).singleElement().asString().contains("at stages 2,");
        assertThat(study.warnings("truncation-not-affine"))
                .singleElement()
                .asString()
                .contains("1 hydro ", "penalty");
        assertThat(study.warnings("magnitude-unused")).hasSize(1);
        study.training = TestCase.inflowsFrom(Scheme.OUT_OF_SAMPLE);
        study.passes = 2000;
        assertThat(Arrays.stream(study.inflows()).min()).hasValue(0);
    }

    @Test
    void valueThatLeavesAConstantSeasonIsRefused() {
        double[] record = river(1, MONTHS);
        IntStream.range(0, 40).forEach(year -> record[12 * year + 2] = 5);
        TestCase study = study(record);
        study.training = TestCase.inflowsFrom(Scheme.HISTORICAL);
        assertRowsGiveTheInflows(study);

        study.external =
                new ExternalValues(new int[] {0}, new int[] {0, 1}, new double[][][] {{river(3, 14), river(4, 14)}});
        study.training = TestCase.inflowsFrom(Scheme.EXTERNAL);
        assertRefused(study, "stage 2", "deterministic there, at 5");
    }

    @Test
    void whatCannotWorkIsRefusedByName() {
        assertRefused(study().withStats(), "estimation.noise", "inflow_seasonal_stats");
        assertRefused(study().withTerms(0.8, 0.5), "estimation.noise", "inflow_ar_coefficients");
        assertRefused(multiplicative(new TestCase(1, 3, 4), false), "estimation.noise", "inflow_history");
        assertRefused(
                study().withCorrelation(new double[][] {{1, 0}, {0, 1}}),
                "estimation.correlation",
                "scenarios/correlation");
        TestCase given = new TestCase(2, 3, 4).withStats();
        given.under(NoiseLaw.NORMAL, CorrelationBasis.FLOWS);
        assertRefused(given, "estimation.correlation", "inflow_history");
    }

    @Test
    void givenModelTakesTheCorrelationOfItsRecordsFlows() {
        TestCase study = study().withStats().withTerms(0.8, 0.5);
        study.under(NoiseLaw.NORMAL, CorrelationBasis.FLOWS);

        assertThat(study.description().correlation().profiles())
                .usingRecursiveComparison()
                .isEqualTo(study().description().correlation().profiles());
    }

    static void assertRefused(TestCase study, String... words) {
        assertThatThrownBy(study::description)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(words);
    }
}
