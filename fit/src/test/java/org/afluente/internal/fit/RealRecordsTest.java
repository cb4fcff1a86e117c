package org.afluente.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.RunDescription;
import org.junit.jupiter.api.Test;

/** Records as they really are. */
class RealRecordsTest {
    private static final double NA = Double.NaN;

    private static double[] record() {
        return TestCase.record(11, 480, 0.8);
    }

    private static TestCase replay(int hydros, int stages, Integer... years) {
        TestCase study = new TestCase(hydros, stages, 3);
        study.training = TestCase.inflowsFrom(Scheme.HISTORICAL, years);
        return study;
    }

    private static int[] windows(TestCase study) {
        return study.description().observed().get(0).scenarioIds();
    }

    private static FlowSeries without(FlowSeries series, int from, int to) {
        int[] kept = IntStream.range(0, series.valuesM3s().length)
                .filter(row -> row < from || row >= to)
                .toArray();
        return new FlowSeries(
                series.hydroId(),
                Arrays.stream(kept).map(row -> series.startDays()[row]).toArray(),
                null,
                Arrays.stream(kept).mapToDouble(row -> series.valuesM3s()[row]).toArray());
    }

    @Test
    void lagsPairByDateWhenPlantsStartMidYearAndInDifferentYears() {
        double[] record = record();
        TestCase study = replay(2, 12)
                .withHistory(0, "1980-01", record)
                .withHistory(1, "1983-08", Arrays.copyOfRange(record, 43, 475));

        RunDescription run = study.description();

        // Paired by position instead, the months after the start would correlate near 0.
        assertThat(run.entities().get(1).autoregression())
                .hasSize(12)
                .allSatisfy(terms -> assertThat(terms.residualStdRatio()).isBetween(0.35, 0.8));
        assertThat(run.correlation().profiles().get(0).groups().get(0).rows()[0][1])
                .isGreaterThan(0.9);
        assertThat(windows(study)).startsWith(1984).endsWith(2018);
    }

    @Test
    void aMissingYearAndNaCellsAreFittedAroundAndTheirWindowsSkipped() {
        double[] marked = record();
        Arrays.fill(marked, 120, 132, NA);
        TestCase study = replay(2, 24).withHistory(0, "1980-01", marked).withHistory(1, "1980-01", record());
        study.history.set(1, without(study.history.get(1), 120, 132));

        List<EntityModel> hydros = study.description().entities();

        assertThat(hydros.get(0).dynamics())
                .usingRecursiveComparison()
                .isEqualTo(hydros.get(1).dynamics());
        assertThat(hydros.get(0).stats().get(0).mean())
                .isCloseTo(
                        IntStream.range(0, 40)
                                .filter(year -> year != 10)
                                .mapToDouble(year -> marked[12 * year])
                                .average()
                                .orElseThrow(),
                        within(1e-9));
        assertThat(windows(study)).contains(1988, 1991).doesNotContain(1989, 1990);
        assertThat(study.warnings("history-gap")).hasSize(2).allMatch(message -> message.contains("1990-01"));
        assertThat(study.warnings("window-skipped")).singleElement().asString().contains("1989, 1990");
    }

    @Test
    void aLostRowIsAnErrorThatNamesItsMonth() {
        TestCase study = replay(1, 12).withHistory(0, "1980-01", record());
        study.history.set(0, without(study.history.get(0), 15, 16));

        assertThatThrownBy(study::run)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("hydro 0 has no inflow for 1981-04");
    }

    @Test
    void zerosThatPadTheLastYearAreNamed() {
        double[] padded = record();
        Arrays.fill(padded, 475, 480, 0);

        assertThat(replay(1, 12).withHistory(0, "1980-01", padded).warnings("history-padded"))
                .singleElement()
                .asString()
                .contains("2019-08-01");
        assertThat(replay(1, 12).withHistory(0, "1980-01", new double[480]).warnings("history-padded"))
                .isEmpty();
    }

    @Test
    void aStreamThatHasRunDryBeforeMayEndDry() {
        double[] intermittent = record();
        intermittent[7] = 0;
        intermittent[479] = 0;

        assertThat(replay(2, 12)
                        .withHistory(0, "1980-01", intermittent)
                        .withHistory(1, "1980-01", record())
                        .warnings("history-padded"))
                .isEmpty();
    }

    @Test
    void theHydroThatBlocksEveryWindowIsNamed() {
        assertThatThrownBy(replay(2, 12).withHistory(0, "1980-01", record())::run)
                .hasMessageContaining("hydro 1 has no inflow");
    }

    @Test
    void identicalPlantsMoveTogetherAndAConstantOneNotAtAll() {
        TestCase study = new TestCase(3, 12, 3)
                .withHistory(0, "1980-01", record())
                .withHistory(1, "1980-01", record())
                .withHistory(
                        2,
                        "1980-01",
                        DoubleStream.generate(() -> 0.1).limit(480).toArray());
        study.options = new RunOptions(true, false, false, 0);

        assertThat(study.forward(vector -> vector.values.inflowsM3s().clone()))
                .hasSize(12)
                .allSatisfy(inflows -> {
                    assertThat(inflows[1]).isCloseTo(inflows[0], within(1e-5));
                    assertThat(inflows[2]).isEqualTo(0.1);
                });
    }

    @Test
    void aNamedYearIsReplayedOrNamed() {
        assertThat(replay(1, 14, 1983).withHistory(0, "1980-01", record()).inflows())
                .isEqualTo(Arrays.copyOfRange(record(), 36, 50));
        assertThat(replay(1, 14, 1983, 2019).withHistory(0, "1980-01", record()).warnings("window-skipped"))
                .singleElement()
                .asString()
                .contains("cannot replay 2019", "2020-01");
        assertThatThrownBy(replay(1, 14, 1931).withHistory(0, "1980-01", record())::run)
                .hasMessageContaining("cannot replay 1931");
    }

    @Test
    void windowsCycleInOrderAcrossIterations() {
        TestCase study = replay(1, 1, 1990, 1981, 1985).withHistory(0, "1980-01", record());
        study.iterations = 2;
        study.passes = 2;

        assertThat(study.forward(vector -> vector.inflowScenario)).containsExactly(1981, 1985, 1990, 1981);
    }

    @Test
    void weeklySeasonsFollowIsoYears() {
        SeasonCycle weeks = SeasonCycle.of(new Seasons(
                        Seasons.Cycle.WEEKLY,
                        IntStream.range(0, 52)
                                .mapToObj(week -> new Seasons.Season(week, "", 1, 1, 1, 31))
                                .toList()))
                .get(0);

        assertThat(weeks.periodOf(LocalDate.parse("2024-12-30"))).isEqualTo(2025 * 52);
        assertThat(weeks.periodOf(LocalDate.parse("2021-01-03"))).as("week 53").isEqualTo(2020 * 52 + 51);
    }
}
