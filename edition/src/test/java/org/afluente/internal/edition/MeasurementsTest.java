package org.afluente.internal.edition;

import static org.afluente.internal.edition.Cases.JANUARY;
import static org.afluente.internal.edition.Cases.days;
import static org.afluente.internal.edition.Cases.lags;
import static org.afluente.internal.edition.Cases.month;
import static org.afluente.internal.edition.Cases.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.YearRange;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import org.junit.jupiter.api.Test;

/** Which stages close, with which values. */
class MeasurementsTest {
    private static final double SILENT = Double.NaN;

    private final RollingCase rolling = Cases.rolling(Cases.threeHydros());

    private FileEdition made(String through, List<Measurement.Row> rows) {
        return Cases.edition(rolling, through, rows);
    }

    private String id(List<Measurement.Row> rows) {
        return made(null, rows).edition().run().id();
    }

    @Test
    void silentGaugeIsEstimatedAsInTheWorkedExample() {
        Edition edition = made("2030-01-31", rows(month(0, 70, SILENT, 45))).edition();

        // The known noise is -1.5 and -0.5, and λ is 1/11. By Cramer's rule:
        double diagonal = 12.0 / 11;
        double shift = (0.8 * (-1.5 * diagonal + 0.5 * 0.3) + 0.5 * (-0.5 * diagonal + 1.5 * 0.3))
                / (diagonal * diagonal - 0.09);
        assertThat(lags(edition, 1)[0])
                .isCloseTo(205 + 30 * shift, within(1e-12))
                .isCloseTo(171.2711291, within(171e-9));
        assertThat(lags(edition, 0)).containsExactly(70);
        assertThat(edition.estimated()).containsExactly(1);
    }

    @Test
    void extremeNoiseCountsAsFourAndAGroupWithNothingKnownAsZero() {
        Edition flood =
                made("2030-01-31", rows(month(0, 94 + 16 * 9, SILENT, SILENT))).edition();
        Edition nothing = made("2030-01-31", List.of()).edition();

        assertThat(lags(flood, 1)[0]).isCloseTo(205 + 30 * 4 * 0.8 * 21 / 22, within(1e-12));
        assertThat(lags(nothing, 1)[0]).isCloseTo(205, within(1e-12));
    }

    @Test
    void withNoClosedStageTheEditionIsTheCasesOwnRun() {
        FileEdition made = made("2030-01-30", rows(month(0, 70, SILENT, 45), month(1, 70, 200, 45)));

        assertThat(made.edition().run().id())
                .isEqualTo(Cases.threeHydros().description().id());
        assertThat(made.awaited()).containsExactly(1);
        assertThat(made.unused().get(Unused.OPEN)).hasSize(5);
    }

    @Test
    void hydroHasAStageWithFourFifthsOfItsDaysAndAMeasurementThatReachesItsEnd() {
        List<Measurement> others = month(0, SILENT, 200, 45);

        assertThat(made(null, rows(others, days(0, 7, 31, 70))).edition().past())
                .hasSize(1);
        assertThat(made(null, rows(others, days(0, 8, 31, 70))).edition().past())
                .isEmpty();
        assertThat(made(null, rows(others, days(0, 1, 30, 70))).edition().past())
                .isEmpty();
        assertThat(lags(
                        made(null, rows(others, days(0, 1, 30, 70), days(0, 33, 33, 99)))
                                .edition(),
                        0))
                .containsExactly(70);
    }

    @Test
    void coarseMeasurementCountsOverFineOnesWhicheverCameLast() {
        List<Measurement> week = List.of(new Measurement(0, JANUARY.minusDays(2), JANUARY.plusDays(5), 101, false));
        List<Measurement> others = month(0, SILENT, 200, 45);

        FileEdition made = made(null, rows(others, week, days(0, 1, 31, 70)));

        assertThat(lags(made.edition(), 0)).containsExactly((5 * 101 + 26 * 70) / 31.0);
        assertThat(made.unused().get(Unused.COVERED)).hasSize(5);
        assertThat(lags(
                        made(null, rows(month(0, 88, 200, 45), week, days(0, 1, 31, 70)))
                                .edition(),
                        0))
                .containsExactly(88);
    }

    @Test
    void monthsAndDaysGiveOneRunInAnyOrderAndWithAnyRepetition() {
        List<Measurement> months = IntStream.range(0, 30)
                .boxed()
                .flatMap(at -> month(at, 70.1 + at, 200.3, 45.7).stream())
                .toList();
        List<Measurement> days = new ArrayList<>();
        for (Measurement month : months) {
            BigDecimal mean = new BigDecimal(month.valueM3s(), new MathContext(9));
            for (int day = 0; day < month.days(); day++) {
                // A ramp around the mean, in the decimals that a file would hold.
                BigDecimal value = mean.add(BigDecimal.valueOf(2L * day + 1 - month.days(), 1));
                days.add(new Measurement(
                        month.hydroId(),
                        month.start().plusDays(day),
                        month.start().plusDays(day + 1L),
                        value.doubleValue(),
                        false));
            }
        }
        days.addAll(List.copyOf(days.subList(100, 400)));
        Collections.shuffle(days, new Random(1));

        assertThat(made(null, rows(days)).edition().past()).hasSize(30);
        assertThat(id(rows(days))).isEqualTo(id(rows(months))).isNotEqualTo(id(rows(months, month(29, 70))));
    }

    @Test
    void laterRowReplacesTheEarlier() {
        FileEdition made = made(null, rows(month(0, 60, 200, 45), month(0, 70)));

        assertThat(made.edition().run().id()).isEqualTo(id(rows(month(0, 70, 200, 45))));
        assertThat(made.unused().get(Unused.REPLACED)).containsExactly("row 1");
    }

    @Test
    void datesBeforeTheFirstStageCorrectTheInitialLags() {
        TestCase corrected = Cases.threeHydros();
        corrected.past.put(0, new double[] {77});

        FileEdition made = made(null, rows(month(-1, 77), month(-2, 50), days(1, -3, 0, 190)));

        assertThat(made.edition().run().id()).isEqualTo(corrected.description().id());
        assertThat(made.unused().get(Unused.BEFORE_LAGS)).hasSize(1);
        assertThat(made.unused().get(Unused.TOO_FEW_DAYS)).hasSize(4);
    }

    @Test
    void editionsThatDifferOnlyInWhereTheyStartHaveOtherIds() {
        TestCase later = Cases.threeHydros();
        later.past.replaceAll((hydro, lags) -> new double[] {70});
        later.stages.remove(0);
        later.stats.replaceAll(
                row -> row.stageId() == 0 ? new SeasonalStats(row.entityId(), -1, row.mean(), row.std()) : row);
        later.terms.removeIf(row -> row.stageId() == 0);

        RunDescription edition = Cases.edition(
                        Cases.rolling(Cases.threeHydros(), HorizonRule.FIXED), null, rows(month(0, 70, 70, 70)))
                .edition()
                .run();

        assertThat(edition.entities())
                .usingRecursiveComparison()
                .isEqualTo(later.description().entities());
        assertThat(edition.pastInflowsDigest()).isEqualTo(later.description().pastInflowsDigest());
        assertThat(edition.id()).isNotEqualTo(later.description().id());
    }

    @Test
    void closedStageStaysClosedAndAWithdrawnValueIsEstimated() {
        Measurements measurements = rolling.newMeasurements();
        List<Measurement> january = month(0, 70, 200, 45);
        measurements.admit(january, each -> each, each -> measurements.put(each, 0));

        measurements.withdraw(january.get(1));

        assertThat(measurements.through()).contains(LocalDate.of(2030, 1, 31));
        assertThat(rolling.edition(rolling.known(measurements), Forecast.NONE)
                        .run()
                        .id())
                .isEqualTo(made("2030-01-31", rows(month(0, 70, SILENT, 45)))
                        .edition()
                        .run()
                        .id());
    }

    @Test
    void graceRunsFromWhenHalfOfTheHydrosHadTheStageAndNoCorrectionRestartsIt() {
        Measurements measurements = rolling.newMeasurements();
        measurements.put(month(1, 70).get(0), 1_000);
        days(1, 32, 55, 200).forEach(day -> measurements.put(day, 2_000));
        measurements.put(days(1, 59, 59, 200).get(0), 3_000);
        measurements.put(month(1, 71).get(0), 9_000);

        measurements.closeHalfMeasured(2_999);
        assertThat(measurements.closed()).isZero();
        measurements.closeHalfMeasured(3_000);
        assertThat(measurements.closed()).isEqualTo(2);
    }

    @Test
    void hydrosAreOverdueOnlyOnceAnotherHasTheStage() {
        Measurements measurements = rolling.newMeasurements();
        assertThat(measurements.overdue()).isEmpty();

        measurements.put(month(0, 70).get(0), 0);

        assertThat(measurements.overdue()).containsExactly(1, 2);
    }

    @Test
    void hydroWithoutNoiseIsNotAwaitedAndNoStageClosesBeforeItIsMeasured() {
        TestCase basin = new TestCase(2, 12, 2).withStats();
        basin.stats.replaceAll(row -> row.entityId() == 1 || row.stageId() == 1
                ? new SeasonalStats(row.entityId(), row.stageId(), 5, 0)
                : row);
        RollingCase dry = Cases.rolling(basin);

        Edition edition = Cases.edition(dry, null, rows(month(0, 90))).edition();

        assertThat(edition.past())
                .singleElement()
                .satisfies(january -> assertThat(january.valuesM3s()).containsExactly(90, 5));
        assertThat(edition.estimated()).isEmpty();
        assertThat(Cases.edition(dry, null, rows(month(0, 90), month(2, 90)))
                        .edition()
                        .past())
                .hasSize(3);
    }

    @Test
    void rowOverAYearAheadIsRefusedAndClosesNothing() {
        List<Measurement> farAhead = month(13, 70);

        assertThat(made(null, rows(month(12, 70))).edition().past()).isEmpty();
        assertThatThrownBy(() -> made(null, rows(month(0, SILENT, 200, 45), days(0, 1, 30, 70), farAhead)))
                .hasMessageContainingAll("row 33", "2031-02-01 is over a year past", "starts on 2030-01-01");
    }

    @Test
    void fixedHorizonEndsWithItsLastStage() {
        RollingCase fixed = Cases.rolling(Cases.threeHydros(), HorizonRule.FIXED);

        assertThat(Cases.edition(fixed, "2030-12-30", List.of()).edition().run().stages())
                .hasSize(1);
        assertThatThrownBy(() -> Cases.edition(fixed, "2030-12-31", List.of()))
                .hasMessageContaining("every stage is closed");
    }

    @Test
    void refitIsTheFitOfTheRecordWithTheMeasuredStagesAlone() {
        TestCase longer = new TestCase(3, 12, 4);
        double[][] measured = {{260, 150}, {SILENT, 170}, {240, 160}};
        for (int hydro = 0; hydro < 3; hydro++) {
            longer.withHistory(
                    hydro,
                    "1990-01",
                    DoubleStream.concat(Arrays.stream(Cases.record(hydro, 480)), Arrays.stream(measured[hydro]))
                            .toArray());
        }
        List<Measurement.Row> rows = rows(month(0, 260, SILENT, 240), month(1, 150, 170, 160), month(2, 300));
        RollingCase own = Cases.rolling(Cases.fitted(12));

        String refitted = FileEdition.of(own, rows, Forecast.NONE, LocalDate.of(2030, 1, 31), true, 1)
                .edition()
                .run()
                .id();

        assertThat(refitted)
                .isEqualTo(Cases.edition(Cases.rolling(longer), "2030-01-31", rows)
                        .edition()
                        .run()
                        .id())
                .isNotEqualTo(
                        Cases.edition(own, "2030-01-31", rows).edition().run().id());
        assertThatThrownBy(() -> FileEdition.of(rolling, List.of(), Forecast.NONE, null, true, 1))
                .hasMessageContaining("nothing in the case is fitted");
    }

    @Test
    void refitAddsTheMeasuredStagesToTheYearsThatTheCaseFits() {
        TestCase ranged = Cases.fitted(12);
        Estimation all = ranged.estimation;
        ranged.estimation = new Estimation(
                all.maxOrder(),
                all.annual(),
                all.minObservationsPerSeason(),
                all.maxCoefficientMagnitude(),
                all.deriveResidualRatio(),
                all.noise(),
                all.correlation(),
                FactorForm.FULL,
                new YearRange(1990, 1999),
                false);
        double[] record = Cases.record(0, 480);
        double januaries =
                IntStream.range(0, 10).mapToDouble(year -> record[12 * year]).sum();

        RunDescription refitted = FileEdition.of(
                        Cases.rolling(ranged), rows(month(0, 260, 200, 240)), Forecast.NONE, null, true, 1)
                .edition()
                .run();

        assertThat(refitted.entities().get(0).stats())
                .filteredOn(row -> row.stageId() == 12)
                .singleElement()
                .satisfies(january -> assertThat(january.mean()).isCloseTo((januaries + 260) / 11, within(1e-9)));
    }

    @Test
    void editionNeitherFitsNorFactors() {
        RollingCase own = Cases.rolling(Cases.fitted(12));
        List<Measurement.Row> rows = rows(month(0, 210, 190, 200));
        Supplier<List<double[]>> numbers = () -> {
            Study study = Cases.edition(own, null, rows).edition().study();
            List<double[]> all = new ArrayList<>(
                    List.of(study.description().entities().get(0).dynamics().sigma()));
            new OfflineRun(study, 1).openings(opening -> all.add(opening.noise()));
            return all;
        };
        List<double[]> before = numbers.get();

        // Whatever worked from the record or from a matrix again would now give other numbers.
        Arrays.stream(own.own().model().sample().series().get(0)).forEach(series -> Arrays.fill(series, 1));
        own.own()
                .study()
                .description()
                .correlation()
                .profiles()
                .forEach(profile -> profile.groups().get(0).rows()[0][1] = -0.5);

        assertThat(numbers.get()).containsExactlyElementsOf(before);
    }

    @Test
    void fanIsTheSpreadOfTheOpenings() {
        TestCase basin = Cases.threeHydros();
        basin.stages.replaceAll(stage -> stage.withOpenings(500));
        basin.training = TestCase.inflowsFrom(Scheme.OUT_OF_SAMPLE);

        List<List<Fan>> fans = Fan.of(Cases.edition(Cases.rolling(basin), null, rows(month(0, 70, 100, 45)))
                .edition()
                .study());

        // The second hydro's February is normal, with mean 150 and deviation 30. The limits are three standard errors.
        Fan february = fans.get(1).get(0);
        assertThat(february.mean()).isCloseTo(150, within(7.5));
        assertThat(new double[] {february.p05(), february.p25(), february.p50(), february.p75(), february.p95()})
                .containsExactly(new double[] {100.7, 129.8, 150, 170.2, 199.3}, within(16.0));
        assertThat(fans.get(3).get(0).mean())
                .isCloseTo(
                        fans.get(0).get(0).mean()
                                + february.mean()
                                + fans.get(2).get(0).mean(),
                        within(1e-9));
    }
}
