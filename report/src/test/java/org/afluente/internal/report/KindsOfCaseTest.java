package org.afluente.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.report.figures.Figures;
import org.afluente.internal.report.figures.FiguresJson;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KindsOfCaseTest {
    private static Figures shared(String name) {
        return Analysis.of(CaseReader.read(SharedData.path("data/" + name), Map.of()), Cases.ownStudy(2), 2, () -> {});
    }

    @Test
    void figuresDoNotDependOnTheThreadCount() {
        CaseData data = Cases.fitted(3, 24, 30, 1).data();

        assertThat(FiguresJson.of(Analysis.of(data, Cases.ownStudy(3), 3, () -> {})))
                .isEqualTo(FiguresJson.of(Analysis.of(data, Cases.ownStudy(1), 1, () -> {})));
    }

    @Test
    void withoutARecordTheModelIsDescribedButNotJudged() {
        Figures figures = Cases.figures(new TestCase(2, 12, 10).withStats());

        assertThat(figures.verdict().status()).isEqualTo("unchecked");
        Figures.Spread january =
                figures.plants().get(0).series().statistics().mean().get(0);
        assertThat(january.record()).isNaN();
        assertThat(january.p50()).isCloseTo(100, within(1.0));
        assertThat(figures.noise()).isEmpty();
    }

    @Test
    void withoutHydrosTheTreeRemains() {
        TestCase study = new TestCase(0, 3, 200);
        study.loads = study.single(EntityClass.LOAD, 500, 10, null);

        Figures figures = Cases.figures(study);

        assertThat(figures.verdict().headline()).contains("no hydro plants");
        assertThat(figures.tree()).hasSize(3).allMatch(stage -> Math.abs(stage.std() - 1) < 0.2);
    }

    @Test
    void withoutAnyPhaseTheFanComesFromTheTree() {
        TestCase study = new TestCase(1, 2, 200).withStats();
        study.iterations = 0;

        assertThat(Cases.figures(study).plants().get(0).series().fan().p50()[1]).isCloseTo(100, within(6.0));
    }

    @Test
    void aPartOfTheYearIsComparedWithItsOwnSeasons() {
        TestCase study = Cases.fitted(2, 13, 40, 1);
        study.stages.subList(0, 10).clear();

        Figures figures = Cases.figures(study);

        assertThat(figures.study().calendar().seasons()).containsExactly("November", "December", "January");
        assertThat(figures.verdict().status()).isEqualTo("good");
        Figures.Statistics statistics = figures.plants().get(0).series().statistics();
        assertThat(statistics.longestRun().spread().p95()).isEqualTo(3);
        assertThat(statistics.std().get(0).p50())
                .isCloseTo(statistics.std().get(0).record(), withinPercentage(5));
    }

    @Test
    void gapsAndConstantPlantsRaiseNoAlarm() {
        TestCase study = Cases.fitted(3, 12, 50, 1);
        Arrays.fill(Cases.history(study, 0), 100, 400, Double.NaN);
        Arrays.fill(Cases.history(study, 1), 0.1);

        Figures figures = Cases.figures(study);

        assertThat(figures.verdict().status()).isEqualTo("good");
        // The synthetic records have the same gap, so their means scatter as those of 25 years do.
        Figures.Statistics gapped = figures.plants().get(0).series().statistics();
        assertThat(gapped.mean().get(0).p95() - gapped.mean().get(0).p5())
                .isCloseTo(2 * 1.645 * gapped.std().get(0).record() / 5, withinPercentage(12));
        assertThat(figures.plants().get(1).series().statistics().longestRun().spread())
                .isEqualTo(new Figures.Spread(0, 0, 0, 0));
        assertThat(figures.spatial().record()[1][2]).isNaN();
    }

    @Test
    void aHorizonLongerThanTheRecordHasPartialTraces() {
        Figures figures = Cases.figures(Cases.fitted(1, 150, 12, 1));

        double[] trace = figures.plants().get(0).series().traces().get(0).values();
        assertThat(Arrays.stream(trace).filter(Double::isFinite)).hasSize(144);
        assertThat(figures.verdict().notes()).anyMatch(note -> note.contains("only 12 years"));
    }

    @Test
    void weeklySeasonsAreComparedWeekByWeek() {
        TestCase study = new TestCase(1, 0, 10);
        study.seasons = new Seasons(
                Seasons.Cycle.WEEKLY,
                IntStream.range(0, 52)
                        .mapToObj(week -> new Seasons.Season(week, "W" + (week + 1), 1, 1, 12, 31))
                        .toList());
        for (int week = 0; week < 52; week++) {
            LocalDate start = LocalDate.of(2029, 1, 1).plusWeeks(week);
            study.stages.add(new Stage(week, start, start.plusWeeks(1), week, 10, SamplingMethod.SAA, 1));
        }
        int monday = (int) LocalDate.of(1990, 1, 1).toEpochDay();
        int[] days = IntStream.range(0, 1_565).map(week -> monday + 7 * week).toArray();
        study.history.add(new FlowSeries(0, days, null, TestCase.record(1, days.length, 0.6)));

        Figures figures = Cases.figures(study);

        assertThat(figures.study().calendar().periodName()).isEqualTo("week");
        assertThat(figures.plants().get(0).series().statistics().mean()).hasSize(52);
        assertThat(figures.verdict().status()).isEqualTo("good");
    }

    @Test
    void externalInflowsGiveTheTracesAndTheNoise() {
        TestCase study = new TestCase(1, 2, 3).withStats();
        study.passes = 3;
        study.training = TestCase.inflowsFrom(Scheme.EXTERNAL);
        study.external = new ExternalValues(new int[] {4, 5, 6}, new int[] {0}, new double[][][] {
            {{100, 200}}, {{80, 60}}, {{120, 100}}
        });

        Figures figures = Cases.figures(study);

        Figures.Series series = figures.plants().get(0).series();
        assertThat(series.fan().mean()).containsExactly(100, 120);
        assertThat(series.traces()).extracting(Figures.Trace::id).containsExactly(5, 4, 6);
        assertThat(figures.noise().get(0).extremes().get(0))
                .isEqualTo(new Figures.Extreme(0, "", "2030-02-01", 4, 200, 5));
    }

    @ParameterizedTest
    @CsvSource({
        "d28-decomp-weekly-monthly,month",
        "d29-weekly-par-noise-sharing,month",
        "d30-multi-resolution-monthly-quarterly,season"
    })
    void mixedResolutionsHaveAFanAtEveryStage(String name, String period) {
        Figures figures = shared("cobre-0.5.1-cases/" + name);

        assertThat(figures.study().calendar().periodName()).isEqualTo(period);
        assertThat(Arrays.stream(figures.plants().get(0).series().fan().p50()).filter(inflow -> inflow > 0))
                .hasSameSizeAs(figures.study().calendar().stageDates());
    }

    /** The counts of the replay are those of an independent implementation. */
    @Test
    @Tag("exhaustive")
    void brazilsReplayHasTheKnownExtremes() {
        Figures figures = shared("brazil-155");

        assertThat(figures.noise().get(1).statistics().extremeCount()).isEqualTo(7_064);
        assertThat(figures.noise().get(1).extremes().get(0).noise()).isCloseTo(12.3222003, within(1e-6));
        assertThat(figures.verdict().plants())
                .extracting(Figures.Suspect::id)
                .startsWith(178)
                .doesNotContain(2, 133, 305);
    }
}
