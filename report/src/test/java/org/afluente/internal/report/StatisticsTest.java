package org.afluente.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.report.comparison.AnnualFlows;
import org.afluente.internal.report.comparison.Droughts;
import org.afluente.internal.report.comparison.Sample;
import org.afluente.internal.report.comparison.SeriesStatistics;
import org.afluente.internal.report.comparison.SpatialCorrelation;
import org.afluente.internal.report.figures.Figures;
import org.junit.jupiter.api.Test;

/** Each expected value is derived by hand, as its comment shows. */
class StatisticsTest {
    private static final double GAP = Double.NaN;

    private static SeriesStatistics measure(int seasons, double... series) {
        return SeriesStatistics.of(series, seasons, new Droughts(0, 0, 0, 0), new double[series.length]);
    }

    @Test
    void momentsDivideByTheCountAndSkipGaps() {
        // Season 0 is 1, 1, 1, 5: mean 2, variance 12/4, third moment 24/4. Season 1 is constant.
        SeriesStatistics statistics = measure(2, 1, 7, 1, 7, GAP, 7, 1, 7, 5, GAP);

        assertThat(statistics.mean()).containsExactly(2, 7);
        assertThat(statistics.std()).containsExactly(Math.sqrt(3), 0);
        assertThat(statistics.skewness()[0]).isCloseTo(2 / Math.sqrt(3), within(1e-12));
        assertThat(statistics.skewness()[1]).isNaN();
        assertThat(statistics.overallMean()).isEqualTo(4.5);
    }

    @Test
    void autocorrelationPairsStandardScoresAcrossTheYearsEnd() {
        // The scores are -1 -1, 1 1, -1 -1, 1 1: equal within a year, opposite from one year to the next.
        SeriesStatistics statistics = measure(2, 0, 10, 2, 30, 0, 10, 2, 30);

        assertThat(statistics.lag1()).containsExactly(-1, 1);
        assertThat(statistics.autocorrelation()).startsWith((4 - 3) / 7.0, -1);
    }

    @Test
    void annualStatisticsAreThoseOfTheYearsMeans() {
        // The years average 2, 4, 8, 6: deviations -3 -1 3 1, variance 20/4, and products 3 - 3 + 3 over 3 pairs.
        AnnualFlows annual = measure(2, 1, 3, 2, 6, 10, 6, 5, 7).annual();

        assertThat(annual.std()).isCloseTo(Math.sqrt(5), within(1e-12));
        assertThat(annual.lag1()).isCloseTo(1 / 5.0, within(1e-12));
    }

    @Test
    void aShortGapCountsAtTheSeasonsMeanAndALongOneDropsTheYear() {
        // Every season averages 5, so the years lie -2, 0 (with the gap), none, and +2 from the mean.
        AnnualFlows annual =
                measure(4, 3, 3, 3, 3, 5, GAP, 5, 5, GAP, GAP, 5, 5, 7, 7, 7, 7).annual();

        assertThat(annual.std()).isCloseTo(Math.sqrt(8 / 3.0), within(1e-12));
        assertThat(annual.scores()[2]).isNaN();
    }

    @Test
    void plantsCanAgreeByYearAndNotByMonth() {
        // Both are 10 above or below 100 for a year. On top, their months swing by 20 in opposite directions.
        TestCase study = new TestCase(2, 12, 5).withStats().withTerms(0.8, 0.6);
        for (int plant = 0; plant < 2; plant++) {
            int sign = 1 - 2 * plant;
            double[] flows = new double[12 * 40];
            Arrays.setAll(
                    flows,
                    month -> 100 + 10 * (1 - month / 12 % 2 * 2) + sign * 20 * (1 - (month + month / 24) % 2 * 2));
            study.withHistory(plant, "1970-01", flows);
        }

        Figures figures = Cases.figures(study);

        assertThat(figures.spatial().record()[0][1]).isCloseTo((100 - 400) / 500.0, within(1e-12));
        assertThat(figures.annualSpatial().record()[0][1]).isCloseTo(1, within(1e-12));
        assertThat(figures.total().statistics().annualStd().record()).isCloseTo(20, within(1e-12));
        assertThat(figures.total().statistics().annualLag1().record()).isCloseTo(-1, within(1e-12));
        // The mean of 12 months of an AR(1) has variance σ² (12 + 2 Σ (12 - k) φᵏ) / 144 = 400 · 40.52 / 144. The
        // model's
        // plants are independent, so their sum has deviation 15.0, or 14.7 as measured on 40 years.
        assertThat(Cases.score(figures, "total_annual_std_ratio")).isCloseTo(14.7 / 20, within(0.02));
        assertThat(Cases.score(figures, "annual_spatial_error")).isCloseTo(1, within(0.12));
    }

    @Test
    void aDroughtEndsAtTheThresholdOrAtAGap() {
        // Shortfalls from 10, 20, 10, ...: (1 2 1) 0 (8) gap (3) -5. Every second period is twice as long.
        double[] series = {9, 18, 9, 20, 2, GAP, 7, 25};
        double[] volumes = {2, 4, 2, 4, 2, 4, 2, 4};

        assertThat(Droughts.of(series, new double[] {10, 20}, volumes))
                .isEqualTo(new Droughts(3, 5 / 3.0, 16, (12 + 16 + 6) / 3.0));
    }

    @Test
    void quantilesInterpolateAndHistogramsKeepWholeNumbersApart() {
        Sample sample = new Sample(new double[] {5, GAP, 1, 2, 2, 3});

        assertThat(sample.quantile(0.5)).isEqualTo(2);
        assertThat(sample.quantile(0.95)).isCloseTo(3 + 0.8 * 2, within(1e-12));
        assertThat(sample.shareAtLeast(3)).isEqualTo(0.4);
        assertThat(sample.histogram(true).from()).isEqualTo(0.5);
        assertThat(sample.histogram(true).counts()).containsExactly(1, 2, 1, 0, 1);
    }

    @Test
    void theGumbelLevelHasTheTextbookFrequencyFactor() {
        // Mean 10 and deviation 2; the factor of the 100-year event is 3.137.
        assertThat(new Sample(new double[] {8, 10, 12}).gumbelLevel(0.01)).isCloseTo(10 + 3.137 * 2, within(1e-3));
    }

    @Test
    void spatialCorrelationUsesThePeriodsThatBothPlantsHave() {
        // Products 1 - 1 + 2, over the root of 3 · 6.
        double[][] scores = {{1, -1, 1, 9}, {1, 1, 2, GAP}};

        assertThat(SpatialCorrelation.matrix(scores, new int[] {0, 1})[0][1])
                .isCloseTo(2 / Math.sqrt(18), within(1e-12));
    }

    @Test
    void theTreeAndTheFanFollowFromSuppliedOpenings() {
        // Noise -3, 1, 1, 1 has mean 0, variance 3 and third moment -6; the inflows are -10, 70, 70, 70.
        TestCase study = new TestCase(1, 1, 4).withStats(50, 20);
        study.tree = new SuppliedTree(new double[][][] {{{-3}, {1}, {1}, {1}}});

        Figures figures = Cases.figures(study);

        Figures.TreeStage stage = figures.tree().get(0);
        assertThat(new double[] {stage.mean(), stage.std(), stage.skewness()})
                .containsExactly(new double[] {0, Math.sqrt(3), -2 / Math.sqrt(3)}, within(1e-12));
        Figures.Series series = figures.plants().get(0).series();
        assertThat(series.fan().p5()).containsExactly(-10);
        assertThat(series.fan().p50()).containsExactly(70);
        assertThat(series.negative().generated()).isCloseTo(0.25, within(0.05));

        study.truncate = true;
        Figures.Series truncated = Cases.figures(study).plants().get(0).series();
        assertThat(truncated.fan().p5()).containsExactly(0);
        assertThat(truncated.negative().generated()).isEqualTo(series.negative().generated());
    }

    @Test
    void syntheticRecordsHaveTheMomentsOfTheGivenProcess() {
        TestCase study = Cases.trueModel(2, 60, 1).withCorrelation(new double[][] {{1, 0.5}, {0.5, 1}});

        Figures figures = Cases.figures(study);

        Figures.Statistics statistics = figures.plants().get(0).series().statistics();
        Figures.Spread january = statistics.mean().get(0);
        assertThat(january.p50()).isCloseTo(100, within(0.5));
        assertThat(january.p95() - january.p5()).isCloseTo(2 * 1.645 * 20 / Math.sqrt(60), within(1.0));
        assertThat(statistics.std().get(0).p50()).isCloseTo(20, within(0.6));
        assertThat(statistics.autocorrelation().get(1).p50()).isCloseTo(0.6 * 0.6, within(0.02));
        assertThat(figures.spatial().generated()[0][1]).isCloseTo(0.5, within(0.03));
        // The sum has variance 400 + 400 + 2 · 200.
        assertThat(figures.total().statistics().std().get(0).p50()).isCloseTo(Math.sqrt(1200), within(1.0));
        assertThat(figures.plants().get(0).orders()).containsOnly(1);
    }

    @Test
    void anExtremeIsListedOnceUnderItsDateOnRecord() {
        TestCase study = Cases.fitted(1, 36, 20, 1).withStats(100, 20).withTerms(0.8, 0.6);
        study.training = TestCase.inflowsFrom(Scheme.HISTORICAL);
        // (290 - 100 - 0.6 · 50) / (0.8 · 20) = 10, in April 1980.
        Cases.history(study, 0)[122] = 150;
        Cases.history(study, 0)[123] = 290;

        List<Figures.Noise> noise = Cases.figures(study).noise();

        assertThat(noise).extracting(Figures.Noise::source).containsExactly("record", "historical");
        assertThat(noise).extracting(each -> each.statistics().count()).containsExactly(239L, 18 * 36L);
        assertThat(noise).allSatisfy(source -> {
            assertThat(source.extremes())
                    .extracting(Figures.Extreme::date)
                    .startsWith("1980-04")
                    .doesNotHaveDuplicates();
            assertThat(source.extremes().get(0).noise()).isCloseTo(10, within(1e-9));
            assertThat(Arrays.stream(source.histogram().counts()).sum())
                    .isEqualTo(source.statistics().count());
        });
    }

    @Test
    void aDroughtLongerThanTheHorizonIsMeasuredWhole() {
        // 1970 to 1972 at 70 and the next three years at 130: 1,096 days at 30 m³/s below the mean.
        double[] record = IntStream.range(0, 72)
                .mapToDouble(month -> month < 36 ? 70 : 130)
                .toArray();
        TestCase study = new TestCase(1, 12, 5).withStats().withTerms(0.8, 0.6).withHistory(0, "1970-01", record);

        Figures.Series series = Cases.figures(study).plants().get(0).series();

        assertThat(series.statistics().longestRun().spread().record()).isEqualTo(36);
        assertThat(series.statistics().largestDeficitHm3().spread().record())
                .isCloseTo(30.0 * 1_096 * 86_400 / 1e6, within(1e-6));
        assertThat(series.traces())
                .extracting(trace -> trace.role() + " " + trace.id())
                .containsExactly("driest 1970", "wettest 1973", "last 1975");
    }
}
