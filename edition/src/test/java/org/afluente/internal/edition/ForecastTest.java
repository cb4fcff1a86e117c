package org.afluente.internal.edition;

import static org.afluente.internal.edition.Cases.JANUARY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.NoiseShift;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ForecastTest {

    private static final double NONE = Double.NaN;

    private static Forecast.Entry entry(int hydro, LocalDate start, LocalDate end, double... members) {
        return new Forecast.Entry(hydro, start, end, members, member -> "row " + hydro + "/" + start + "/" + member);
    }

    private static Forecast.Entry month(int hydro, int month, double... members) {
        return entry(hydro, JANUARY.plusMonths(month), JANUARY.plusMonths(month + 1L), members);
    }

    /** Days count from 0 on 1 January. */
    private static Forecast.Entry days(int hydro, int from, int end, double... members) {
        return entry(hydro, JANUARY.plusDays(from), JANUARY.plusDays(end), members);
    }

    private static Forecast forecast(List<Forecast.Entry> entries) {
        return new Forecast(List.of("a", "b", "c").subList(0, entries.get(0).valuesM3s().length), entries);
    }

    private static FileEdition made(TestCase basin, double spread, String through, List<Forecast.Entry> entries) {
        RollingCase rolling = new RollingCase(Cases.rolling(basin).own(), HorizonRule.MOVING, spread, 1);
        LocalDate day = through == null ? null : LocalDate.parse(through);
        return FileEdition.of(rolling, List.of(), forecast(entries), day, false, 1);
    }

    private static Edition edition(Forecast.Entry... entries) {
        return made(Cases.threeHydros(), 0, null, List.of(entries)).edition();
    }

    private static List<double[]> openings(Study study, int stage) {
        List<double[]> noise = new ArrayList<>();
        new OfflineRun(study, 1).scenarios().openings(stage, opening -> noise.add(opening.noise()));
        return noise;
    }

    private static void assertShift(NoiseShift actual, double[] shift, double[] scale) {
        assertThat(actual.shift()).containsExactly(shift, within(5e-10));
        assertThat(actual.scale()).containsExactly(scale, within(5e-11));
    }

    @Test
    void loneForecastGivesTheWorkedExample() {
        List<NoiseShift> shifts = edition(month(0, 0, 70)).run().shifts();

        assertThat(shifts).extracting(NoiseShift::stage).containsExactly(0);
        assertShift(shifts.get(0), new double[] {-1.5, -1.145454545, -0.4295454545}, new double[] {
            0, 0.6456465783, 0.9581210089
        });
    }

    @Test
    void twoMembersGiveTheWorkedExampleInEitherOrder() {
        Edition edition = edition(month(0, 0, 70, 86), month(0, 1, 60, 84), month(1, 1, 150, 190));
        List<NoiseShift> shifts = edition.run().shifts();

        assertShift(shifts.get(0), new double[] {-1, -0.7636363636, -0.2863636364}, new double[] {
            0.5, 0.7500964125, 0.9687604971
        });
        assertShift(shifts.get(1), new double[] {-0.925, -0.7015151515, -0.2672475962}, new double[] {
            0.45, 0.6666666667, 0.9434670878
        });
        assertThat(edition(month(1, 1, 190, 150), month(0, 1, 84, 60), month(0, 0, 86, 70))
                        .run()
                        .id())
                .isEqualTo(edition.run().id())
                .isNotEqualTo(edition(month(0, 0, 70, 86), month(0, 1, 84, 60), month(1, 1, 150, 190))
                        .run()
                        .id());
        // Pinned, since the shifts' place in a run's id is a stored format.
        assertThat(edition.run().id()).isEqualTo("867c008bf68015ca");
        assertThat(edition.forecast().bands()).containsOnlyKeys(0, 1);
        assertThat(edition.forecast().bands().get(1).high()).startsWith(NONE, 190, NONE);
    }

    @Test
    void openingsAreShiftedAndScaledAndNothingElseChanges() {
        Study own = Cases.rolling(Cases.threeHydros()).own().study();
        Study study = edition(month(0, 0, 70)).study();

        for (int opening = 0; opening < 4; opening++) {
            double[] drawn = openings(own, 0).get(opening);
            assertThat(openings(study, 0).get(opening))
                    .containsExactly(
                            new double[] {
                                -1.5, -1.145454545 + 0.6456465783 * drawn[1], -0.4295454545 + 0.9581210089 * drawn[2]
                            },
                            within(1e-8));
        }
        assertThat(openings(study, 1)).containsExactlyElementsOf(openings(own, 1));
        assertThat(study.description().entities())
                .usingRecursiveComparison()
                .isEqualTo(own.description().entities());
        assertThat(study.description().id()).isNotEqualTo(own.description().id());
    }

    static LongStream seeds() {
        return LongStream.range(0, 12);
    }

    /** Over months, weeks, and weeks that share a month's noise; each law and method; in and out of sample. */
    @ParameterizedTest
    @MethodSource("seeds")
    void loneCertainForecastOfAllHydrosIsEveryDrawnPass(long seed) {
        TestCase basin = SliceTest.randomCase(seed, 0);
        basin.options = new RunOptions(true, false, false, 0);
        int first = (int) (seed % 4);
        Random random = new Random(seed);
        double[][] inflows = new double[6][3];
        List<Forecast.Entry> entries = new ArrayList<>();
        for (int stage = 0; stage < inflows.length; stage++) {
            Stage dates = basin.stages.get(first + stage);
            for (int hydro = 0; hydro < 3; hydro++) {
                inflows[stage][hydro] = 150 + 100 * random.nextDouble();
                entries.add(entry(hydro, dates.start(), dates.end(), inflows[stage][hydro]));
            }
        }
        Edition edition = made(
                        basin, 0, basin.stages.get(first).start().minusDays(1).toString(), entries)
                .edition();

        List<Double> afterwards = new ArrayList<>();
        new OfflineRun(edition.study(), 1).forward(vector -> {
            if (vector.stage < inflows.length) {
                assertThat(vector.values.inflowsM3s()).containsExactly(inflows[vector.stage], within(1e-9));
            } else if (vector.stage == inflows.length) {
                afterwards.add(vector.values.inflowsM3s()[0]);
            }
        });
        assertThat(afterwards).hasSize(8);
        assertThat(Set.copyOf(afterwards)).hasSizeGreaterThan(1);
        assertThat(edition.forecast().bands().get(3).mean()[2]).isCloseTo(Vectors.sum(inflows[2]), within(1e-9));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void forecastOfTheInflowsAtNoiseZeroWithSpreadOneLeavesTheOpenings(long seed) {
        TestCase basin = SliceTest.randomCase(seed, 0);
        Study own = Cases.rolling(basin).own().study();
        List<Forecast.Entry> entries = new ArrayList<>();
        for (EntityModel hydro : own.description().entities().subList(0, 1 + (int) (seed % 3))) {
            double[] state = hydro.dynamics().newState();
            for (int stage = 0; stage < 8; stage++) {
                double inflow = hydro.dynamics().realise(stage, 0, state);
                hydro.dynamics().advance(own.description().transitions().get(stage), inflow, state);
                Stage dates = basin.stages.get(stage);
                if (stage % 3 != 1) {
                    entries.add(entry(hydro.slot(), dates.start(), dates.end(), inflow));
                }
            }
        }
        Study study = made(basin, 1, null, entries).edition().study();

        for (int stage = 0; stage < 9; stage++) {
            List<double[]> before = openings(own, stage);
            List<double[]> after = openings(study, stage);
            IntStream.range(0, before.size())
                    .forEach(opening ->
                            assertThat(after.get(opening)).containsExactly(before.get(opening), within(1e-9)));
        }
    }

    @Test
    void weeksThatShareAMonthsDrawsDoNotShareItsForecast() {
        TestCase basin = SliceTest.randomCase(2, 0);
        basin.stages.replaceAll(week -> week.withOpenings(3));
        Stage first = basin.stages.get(0);
        Study own = Cases.rolling(basin).own().study();
        Study study = made(basin, 0, null, List.of(entry(0, first.start(), first.end(), 150)))
                .edition()
                .study();

        assertThat(openings(study, 1))
                .containsExactlyElementsOf(openings(own, 0))
                .doesNotContainAnyElementsOf(openings(study, 0));
    }

    @ParameterizedTest
    @EnumSource(NoiseLaw.class)
    void everyLawFollowsAForecastAfterAnEstimateAndARefit(NoiseLaw law) {
        TestCase basin = Cases.fitted(12);
        basin.under(law, CorrelationBasis.FLOWS);
        basin.options = new RunOptions(true, false, false, 0);
        Edition edition = FileEdition.of(
                        Cases.rolling(basin),
                        Cases.rows(Cases.month(0, 150, NONE, 160)),
                        forecast(List.of(month(0, 1, 140))),
                        LocalDate.of(2030, 1, 31),
                        true,
                        1)
                .edition();

        List<Double> inflows = new ArrayList<>();
        new OfflineRun(edition.study(), 1)
                .forward(vector -> inflows.add(vector.values.inflowsM3s()[0]));
        assertThat(inflows.get(0)).isCloseTo(140, within(1e-9));
        // The usual flow is 200, and the three share a climate.
        assertThat(Cases.lags(edition, 1)[0]).isBetween(120.0, 190.0);
    }

    @Test
    void loadInTheHydrosGroupFollowsAndAnotherGroupDoesNot() {
        TestCase basin = Cases.threeHydros();
        basin.loads = basin.single(EntityClass.LOAD, 500, 20, null);
        basin.withCorrelation(
                List.of(new Correlation.Member(EntityClass.LOAD, 0), new Correlation.Member(EntityClass.INFLOW, 0)),
                new double[][] {{1, -0.5}, {-0.5, 1}});

        // K = -0.5 · 21/22, and the noise of 70 is -1.5.
        double gain = -0.5 * 21 / 22;
        assertShift(
                made(basin, 0, null, List.of(month(0, 0, 70)))
                        .edition()
                        .run()
                        .shifts()
                        .get(0),
                new double[] {-1.5, 0, 0, -1.5 * gain},
                new double[] {0, 1, 1, Math.sqrt(1 - gain * gain)});
    }

    @Test
    void replayedInflowsAreNotMovedAndThatIsSaid() {
        TestCase basin = Cases.fitted(12);
        basin.training = TestCase.inflowsFrom(Scheme.HISTORICAL);
        Edition edition = made(basin, 0, null, List.of(month(0, 0, 170))).edition();

        List<double[]> noise = new ArrayList<>();
        for (Study study : List.of(edition.study(), Cases.rolling(basin).own().study())) {
            new OfflineRun(study, 1).forward(vector -> noise.add(vector.noise.clone()));
        }
        assertThat(noise.subList(0, 12)).containsExactlyElementsOf(noise.subList(12, 24));
        assertThat(Cases.codes(edition)).containsExactly("forecast-replayed");
    }

    @Test
    void quarterWeeksAndDaysAreWaysToWriteTheMonths() {
        String months = edition(month(0, 0, 70, 80), month(0, 1, 70, 80), month(0, 2, 70, 80))
                .run()
                .id();
        // The last week runs into April, which the forecast does not have.
        List<Forecast.Entry> weeks = IntStream.range(0, 13)
                .mapToObj(week -> days(0, 7 * week, 7 * week + 7, 70, 80))
                .toList();
        List<Forecast.Entry> mixed = new ArrayList<>(List.of(days(0, 0, 90, NONE, 80)));
        IntStream.range(0, 90).forEach(day -> mixed.add(days(0, day, day + 1, 70, NONE)));

        for (List<Forecast.Entry> entries : List.of(List.of(days(0, 0, 90, 70, 80)), weeks, mixed)) {
            FileEdition made = made(Cases.threeHydros(), 0, null, entries);
            assertThat(made.edition().run().id()).isEqualTo(months);
            assertThat(made.unused()).isEmpty();
        }
        assertThat(edition(days(0, 0, 10, 39), days(0, 10, 31, 70)).run().id())
                .isEqualTo(edition(month(0, 0, 60)).run().id());
    }

    @Test
    void datesOutsideTheEditionAreDroppedAndListed() {
        FileEdition made = made(
                Cases.threeHydros(),
                0,
                "2030-01-31",
                List.of(days(0, 0, 59, 70), month(0, 1, 5), days(1, 20, 27, 9), days(1, 27, 34, 9), month(2, 13, 40)));

        assertThat(made.edition().run().id())
                .isEqualTo(made(Cases.threeHydros(), 0, "2030-01-31", List.of(month(0, 1, 70)))
                        .edition()
                        .run()
                        .id());
        assertThat(made.unused())
                .isEqualTo(Map.of(
                        Unused.FORECAST_COVERED, List.of("row 0/2030-02-01/0"),
                        Unused.FORECAST_EARLY, List.of("row 1/2030-01-21/0", "row 1/2030-01-28/0"),
                        Unused.FORECAST_LATE, List.of("row 2/2031-02-01/0")));
    }

    @Test
    void valueThatRunsFarIntoAStageOrIntoItsLikeIsRefused() {
        assertThatThrownBy(() -> edition(days(0, 0, 30, 70), days(0, 30, 57, 20)))
                .hasMessageContaining("part of the stage from 2030-02-01");
        assertThatThrownBy(() -> edition(days(0, -12, 18, 70)))
                .hasMessageContaining("part of the stage from 2030-01-01");
        assertThatThrownBy(() -> edition(days(0, 0, 59, 70), days(0, 31, 90, 20)))
                .hasMessageContaining("from 2030-02-01 overlaps that from 2030-01-01");
        // A week may run into a month that is given whole.
        assertThat(edition(days(0, 0, 28, 70), days(0, 28, 35, 70), month(0, 1, 20))
                        .run()
                        .id())
                .isEqualTo(edition(month(0, 0, 70), month(0, 1, 20)).run().id());
    }

    @Test
    void forecastWithNothingInTheEditionGivesItsOwnRunAndAWarning() {
        Edition edition = edition(month(0, -12, 70));

        assertThat(edition.run().id())
                .isEqualTo(Cases.rolling(Cases.threeHydros())
                        .own()
                        .study()
                        .description()
                        .id());
        assertThat(Cases.codes(edition)).containsExactly("forecast-unused");
    }

    static Stream<Arguments> flawed() {
        return Stream.of(
                Arguments.of(
                        month(1, 0, NONE, 200),
                        "row 1/2030-01-01/1: member 'b' has hydro 1 in the stage from 2030-01-01, and member 'a' does not"),
                Arguments.of(
                        month(0, 1, 70, NONE),
                        "row 0/2030-02-01/0: member 'a' has hydro 0 in the stage from 2030-02-01, and member 'b' does not"),
                Arguments.of(
                        days(0, 31, 45, 70, 70),
                        "row 0/2030-02-01/0: the value of hydro 0 from 2030-02-01 through 2030-02-14 covers only part of the stage from 2030-02-01"),
                Arguments.of(days(1, 0, 45, 200, 200), "covers only part of the stage from 2030-02-01"),
                Arguments.of(days(1, 15, 46, 70, 70), "covers only part of the stage from 2030-01-01"),
                Arguments.of(
                        days(1, 0, 30, 200, 200),
                        "of whose 31 days the forecast has 30.\nend_date is the day after the last, so you may mean 2030-02-01"),
                Arguments.of(days(1, 0, 1, 200, 200), "another --period"),
                Arguments.of(month(9, 0, 70, 70), "row 9/2030-01-01/0: there is no hydro 9"),
                Arguments.of(month(0, 0, 71, 80), "is given twice"),
                Arguments.of(month(1, 0, 70), "has 1 value for 2 members"),
                Arguments.of(month(1, 0, NONE, NONE), "has NaN"),
                Arguments.of(month(1, 0, 70, Double.NEGATIVE_INFINITY), "has -Infinity"),
                Arguments.of(days(1, 31, 0, 70, 70), "is not after the start"));
    }

    @ParameterizedTest
    @MethodSource("flawed")
    void flawIsRefusedWithItsRowFromAFileAndOtherwiseLeftOutWithAWarning(Forecast.Entry flawed, String message) {
        RollingCase rolling = Cases.rolling(Cases.threeHydros());
        List<Forecast.Entry> entries = List.of(month(0, 0, 70, 80), flawed);
        Edition edition = rolling.edition(rolling.known(rolling.newMeasurements()), forecast(entries));

        assertThatThrownBy(() -> made(Cases.threeHydros(), 0, null, entries))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
        assertThat(Cases.codes(edition)).containsExactly("forecast-not-followed");
        assertThat(edition.run().shifts().get(0).shift()[0]).isCloseTo((75 - 94) / 16.0, within(1e-12));
    }

    @Test
    void slipsAreWarnedOfAndTheOthersTakeNoMoreThanFourDeviations() {
        Edition edition = edition(month(0, 0, 70_000), month(2, 5, 0.05));

        assertThat(edition.warnings())
                .extracting(warning -> warning.code() + warning.hydroId())
                .containsExactly("extreme-forecast0", "extreme-forecast2");
        assertThat(edition.run().shifts().get(0).shift()[1]).isCloseTo(4 * 0.8 * 21 / 22, within(1e-12));
    }

    @Test
    void valuesThatTheModelCannotGiveAreWarnedOfAndLaterStagesStillFollow() {
        TestCase basin = Cases.threeHydros();
        basin.truncate = true;
        basin.options = new RunOptions(true, false, false, 0);
        basin.terms.removeIf(row -> row.stageId() == 0 && row.coefficients()[0] == 0.4);
        basin.stats.replaceAll(row -> row.stageId() == 0 && row.mean() == 50 ? new SeasonalStats(2, 0, 50, 0) : row);
        Edition edition = made(
                        basin, 0, null, List.of(month(0, 0, -5), month(0, 1, 60), month(2, 0, 20), month(2, 1, 45)))
                .edition();

        List<double[]> inflows = new ArrayList<>();
        new OfflineRun(edition.study(), 1)
                .forward(vector -> inflows.add(vector.values.inflowsM3s().clone()));
        assertThat(new double[] {inflows.get(0)[0], inflows.get(0)[2], inflows.get(1)[0], inflows.get(1)[2]})
                .containsExactly(new double[] {0, 50, 60, 45}, within(1e-9));
        assertThat(Cases.codes(edition)).containsExactly("forecast-not-followed", "forecast-not-followed");
    }

    @ParameterizedTest
    @EnumSource(NoiseLaw.class)
    void ensembleThatASkewedLawWidensFarPastItsMembersIsWarnedOf(NoiseLaw law) {
        TestCase basin = Cases.fitted(12);
        basin.under(law, CorrelationBasis.RESIDUALS);
        double driest = law.invertsEveryValue() ? 0 : 1;

        assertThat(Cases.codes(made(basin, 0, null, List.of(month(1, 0, driest, 200, 220)))
                                .edition())
                        .contains("forecast-wide"))
                .isEqualTo(law != NoiseLaw.NORMAL);
        assertThat(Cases.codes(made(basin, 0, null, List.of(month(1, 0, 170, 200, 220)))
                        .edition()))
                .isEmpty();
    }

    @Test
    void ensembleThatWouldOverflowAFactorIsRefused() {
        TestCase basin = Cases.fitted(12);
        basin.under(NoiseLaw.MULTIPLICATIVE, CorrelationBasis.RESIDUALS);

        assertThatThrownBy(() -> made(basin, 0, null, List.of(month(1, 0, 200, -2e5))))
                .hasMessageContainingAll("row 1/2030-01-01/0", "would overflow");
    }
}
