package org.afluente.internal.report.hindcast;

import static org.afluente.internal.report.hindcast.Records.at;
import static org.afluente.internal.report.hindcast.Records.hindcast;
import static org.afluente.internal.report.hindcast.Records.monthly;
import static org.afluente.internal.report.hindcast.Records.years;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.report.hindcast.HindcastFigures.Scores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records and cases that are less than whole, monthly and fitted. */
class AwkwardCasesTest {
    @ParameterizedTest
    @CsvSource({"91, 1996", "66, 1996", "65, 1995", "41, 1971", "40, 1970", "21, 1970"})
    void theFirstYearFollowsTheRecordsLength(int length, int first) {
        TestCase study = monthly(0, years(length, 1));

        assertThat(new Schedule(Records.timeline(study), 1, "history", null, "--from").from())
                .isEqualTo(first);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "30 | 1959 | --from: no hydro has 10 values of every season before 1959 | a year from 1960 to 1979",
                "30 | 1980 | --from: the record ends in 1979 | a year from 1960 to 1979",
                "20 |      | inflow_history: the record has 20 years | set --from to a year from 1960 to 1969",
                "10 | 1955 | inflow_history: no hydro has 10 values | a longer history"
            })
    void tooFewYearsAreRefusedWithThoseThatWouldDo(int length, Integer from, String cause, String fix) {
        refused(monthly(1, years(length, 1)), from, cause, fix);
    }

    @Test
    void aGapCostsItsOwnValueAndTheStartAfterIt() {
        double[] gappy = years(25, 1);
        gappy[at(1971, 6)] = Double.NaN;
        gappy[at(1960, 3)] = Double.NaN;

        HindcastFigures figures = hindcast(monthly(6, gappy, years(25, 2)), 1970);

        assertThat(values(figures.plants().get(1).leads())).containsExactly(60, 58, 55, 49);
        assertThat(values(figures.plants().get(0).leads())).containsExactly(58, 56, 53, 47);
        assertThat(values(figures.total().leads())).containsExactly(58, 56, 53, 47);
        // An older lag in the gap would make all scenarios NaN, and so put the value below them.
        assertThat(figures.plants().get(0).leads()).allMatch(lead -> Double.isFinite(lead.skill()));
        assertThat(figures.verdict().notes()).singleElement().asString().contains("2 of 120 are left out");
        assertThat(codes(figures)).containsExactly("history-gap");
    }

    @Test
    void aLateHydroJoinsWhenItCanBeFittedAndAConstantOneIsNotJudged() {
        double[] dryInJuly = years(30, 1);
        IntStream.range(1950, 1975).forEach(year -> dryInJuly[at(year, 7)] = 0);
        TestCase study = monthly(1, dryInJuly, new double[360], years(30, 2), years(30, 3));
        Arrays.fill(study.history.get(2).valuesM3s(), 0, at(1965, 1), Double.NaN);
        Arrays.fill(study.history.get(3).valuesM3s(), 0, at(1965, 2), Double.NaN);

        HindcastFigures figures = hindcast(study, 1970);

        assertThat(figures.plants())
                .extracting(plant -> plant.leads().get(0).values())
                .containsExactly(110, 0, 60, 0);
        assertThat(figures.total().leads().get(0).values()).isEqualTo(55 + 60);
        assertThat(figures.leads().get(0).skill()).isFinite();
        assertThat(figures.warnings())
                .extracting(Finding::message)
                .anyMatch(text -> text.startsWith("hydro 1: has no scores"))
                .anyMatch(text -> text.startsWith("hydro 2: is neither judged nor in the sum before 1975"))
                .anyMatch(text -> text.startsWith("hydro 3: is neither judged nor in the sum at all"));
        refused(monthly(1, new double[360]), null, "from 1970 on there is nothing to judge", "inflows vary");
    }

    /** Fitted to a river of N(0, 20²), half the truncated scenarios are zeros, and a zero shares their 30 ranks or so. */
    @Test
    void truncatedScenariosTieWithARecordedZero() {
        double[] record = IntStream.range(0, 300)
                .mapToDouble(index -> index >= 240 ? 0 : index / 12 % 2 == 0 ? 20 : -20)
                .toArray();
        TestCase study = monthly(0, record);
        assertThat(hindcast(study, 1970).leads().get(0).coverage50()).isEqualTo(1);

        study.truncate = true;

        HindcastFigures figures = hindcast(study, 1970);
        assertThat(figures.leads().get(0).coverage50()).isCloseTo(0.5, within(0.04));
        assertThat(figures.verdict().notes()).singleElement().asString().contains("100% are zeros");
    }

    @Test
    void weeksHaveTheirOwnLeads() {
        TestCase study = new TestCase(1, 0, 2);
        study.seasons = Seasons.weekly();
        study.estimation = Estimation.classical(1, false, 0);
        LocalDate monday = LocalDate.of(2026, 12, 21);
        // Weeks 52 and 53 share a season.
        for (int week = 0; week < 3; week++) {
            study.stages.add(stage(week, monday.plusWeeks(week), monday.plusWeeks(week + 1), week < 2 ? 51 : 0));
        }
        int first = (int) LocalDate.of(1950, 1, 2).toEpochDay();
        int[] starts = IntStream.iterate(
                        first, day -> day < LocalDate.of(2000, 1, 3).toEpochDay(), day -> day + 7)
                .toArray();
        int[] ends = Arrays.stream(starts).map(day -> day + 7).toArray();
        study.history.add(new FlowSeries(0, starts, ends, TestCase.record(1, starts.length, 0.8)));

        HindcastFigures figures = hindcast(study, 1990);

        assertThat(figures.study().periodName()).isEqualTo("week");
        assertThat(figures.leads()).extracting(Scores::lead).containsExactly(1, 4, 13, 52);
        assertThat(values(figures.leads())).containsExactly(520, 517, 508, 469);
        assertThat(figures.leads().get(0).skill()).isCloseTo(1 - 0.6, within(0.08));
        assertThat(codes(figures)).isEmpty();
    }

    @Test
    void quartersAreJudgedAllYearFromAStudyOfOne() {
        TestCase study = monthly(1, years(25, 1));
        study.seasons = new Seasons(
                Seasons.Cycle.CUSTOM,
                IntStream.range(0, 4)
                        .mapToObj(id -> new Seasons.Season(10 + id, "", 3 * id + 1, 1, 3 * id + 3, 31))
                        .toList());
        study.stages.clear();
        study.stages.add(stage(0, LocalDate.of(2030, 4, 1), LocalDate.of(2030, 7, 1), 11));

        HindcastFigures figures = hindcast(study, null);

        assertThat(figures.leads()).extracting(Scores::lead).containsExactly(1, 2, 4);
        assertThat(values(figures.leads())).containsExactly(20, 19, 17);
    }

    @Test
    void aModelThatMayHaveSeenTheJudgedYearsIsRefused() {
        refused(
                monthly(1, years(25, 1)).withStats(),
                null,
                "inflow_seasonal_stats: a given model",
                "without that file");
        refused(monthly(1, years(25, 1)).withTerms(0.6, 0.8), null, "inflow_ar_coefficients: a given", "without");
        refused(new TestCase(1, 12, 2).withStats(), null, "inflow_history: a hindcast fits", "Add one");
        TestCase seasonless = monthly(1, years(25, 1));
        seasonless.seasons = null;
        refused(seasonless, null, "stages: a hindcast fits the history by season", "Add season_definitions");
    }

    @Test
    void whatIsLeftAsideIsNamedAndChangesNoScore() {
        TestCase study = monthly(1, years(25, 1), years(25, 2));
        HindcastFigures plain = hindcast(study, null);
        study.withCorrelation(new double[][] {{1, 0.9}, {0.9, 1}}).past.put(0, new double[] {5_000});
        LocalDate start = LocalDate.of(2030, 1, 1);
        study.stages.clear();
        study.stages.add(new Stage(0, start, start.plusWeeks(1), 0, 2, SamplingMethod.SELECTIVE, 1));

        HindcastFigures figures = hindcast(study, null);

        assertThat(figures.total()).usingRecursiveComparison().isEqualTo(plain.total());
        assertThat(codes(plain)).isEmpty();
        assertThat(codes(figures))
                .containsExactly(
                        "hindcast-correlation", "past-inflows-unused", "hindcast-noise", "hindcast-resolution");
    }

    @Test
    void aWarningOfOneFitNamesIt() {
        TestCase study = monthly(1, years(40, 1));
        study.estimation = Estimation.classical(1, false, 30);

        assertThat(hindcast(study, null).warnings())
                .extracting(Finding::message)
                .singleElement()
                .asString()
                .startsWith("fit to the years before 1975: hydro 0 has only 25 observations");
    }

    @Test
    void aFitThatFailsAloneIsNamedWithTheYearThatLeavesItOut() {
        TestCase study = monthly(1, years(26, 1));
        IntFunction<Fold> failingOnce = year -> {
            if (year == 1970) {
                throw new FailureException("The eigenvalues did not converge.");
            }
            return Records.fold(study, year);
        };

        assertThatThrownBy(() -> new Hindcast(study.data(), null, "--from").run(failingOnce, 1, () -> {}))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("the years before 1970 fails", "did not converge", "give --from 1975.");
    }

    private static Stage stage(int id, LocalDate start, LocalDate end, int season) {
        return new Stage(id, start, end, season, 2, SamplingMethod.SAA, 1);
    }

    private static void refused(TestCase study, Integer from, String cause, String fix) {
        assertThatThrownBy(() -> hindcast(study, from))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(cause, fix);
    }

    private static List<Integer> values(List<Scores> leads) {
        return leads.stream().map(Scores::values).toList();
    }

    private static List<String> codes(HindcastFigures figures) {
        return figures.warnings().stream().map(Finding::code).toList();
    }
}
