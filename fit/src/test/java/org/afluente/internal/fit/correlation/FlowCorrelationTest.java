package org.afluente.internal.fit.correlation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.afluente.internal.model.input.FactorForm;
import org.hipparchus.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;

/** Expected values are Hipparchus's Pearson correlations. */
class FlowCorrelationTest {
    private static final int SEASONS = 4;

    /** Two rivers that share their wet years and little else, and a constant one. */
    private static double[][] rivers(int years) {
        Random random = new Random(3);
        double[] wetness = random.doubles(years).toArray();
        double[][] flows = new double[3][years * SEASONS];
        for (int river = 0; river < 2; river++) {
            Arrays.setAll(
                    flows[river], date -> (1 + date % SEASONS) * (wetness[date / SEASONS] + 2 * random.nextDouble()));
        }
        Arrays.fill(flows[2], 0.1);
        return flows;
    }

    private static double pearson(double[] first, double[] second) {
        return new PearsonsCorrelation().correlation(first, second);
    }

    private static double[] ofSeason(double[] flows, int season) {
        return IntStream.range(0, flows.length / SEASONS)
                .mapToDouble(year -> flows[year * SEASONS + season])
                .toArray();
    }

    private static double ofYears(double[][] flows, int firstYear) {
        double[][] means = Arrays.stream(flows)
                .map(river -> IntStream.range(firstYear, river.length / SEASONS)
                        .mapToDouble(year -> Arrays.stream(river, year * SEASONS, (year + 1) * SEASONS)
                                        .sum()
                                / SEASONS)
                        .toArray())
                .toArray(double[][]::new);
        return pearson(means[0], means[1]);
    }

    private static double ofSeasons(double[][] flows, int season) {
        return pearson(ofSeason(flows[0], season), ofSeason(flows[1], season));
    }

    @Test
    void correlationUsesTheDatesThatBothSeriesHave() {
        double[][] series = {{1, 2, 3, Double.NaN, 50}, {1, 3, 2, -40, Double.NaN}, {7, 7, 7, 7, 7}};

        assertThat(PairSums.of(series, 0, 1).correlation()[0]).containsExactly(new double[] {1, 0.5, 0}, within(1e-12));
    }

    @Test
    void seasonsMatrixIsHalfItsOwnFlowsAndHalfTheYears() {
        double[][] flows = rivers(40);

        double[][] matrix = FlowCorrelation.of(flows, SEASONS, FactorForm.FULL)
                .bySeasonIndex()
                .get(2);

        assertThat(matrix[0])
                .containsExactly(new double[] {1, (ofSeasons(flows, 2) + ofYears(flows, 0)) / 2, 0}, within(1e-12));
        assertThat(matrix[2]).containsExactly(0, 0, 1);
    }

    @Test
    void shortRecordPoolsStandardisedFlows() {
        double[][] flows = rivers(10);
        double pooled = IntStream.range(0, SEASONS)
                        .mapToDouble(season -> ofSeasons(flows, season))
                        .sum()
                / SEASONS;

        SeasonalCorrelation correlation = FlowCorrelation.of(flows, SEASONS, FactorForm.FULL);

        assertThat(correlation.bySeasonIndex()).isEmpty();
        assertThat(correlation.pooled()[0][1]).isCloseTo((pooled + ofYears(flows, 0)) / 2, within(1e-12));
    }

    @Test
    void shortGapCountsAtTheSeasonsMeanAndAPartYearNotAtAll() {
        double[][] flows = rivers(40);
        double[][] filled = {flows[0].clone(), flows[1].clone()};
        flows[0][0] = Double.NaN;
        flows[0][21] = Double.NaN;
        filled[0][21] = Arrays.stream(ofSeason(flows[0], 1))
                .filter(Double::isFinite)
                .average()
                .orElseThrow();

        assertThat(FlowCorrelation.of(flows, SEASONS, FactorForm.FULL)
                        .bySeasonIndex()
                        .get(2)[0][1])
                .isCloseTo((ofSeasons(flows, 2) + ofYears(filled, 1)) / 2, within(1e-12));
    }

    @Test
    void twoYearsSayNothingOfAnnualFlows() {
        double[][] flows = rivers(2);
        double pooled = IntStream.range(0, SEASONS)
                        .mapToDouble(season -> ofSeasons(flows, season))
                        .sum()
                / SEASONS;

        assertThat(FlowCorrelation.of(flows, SEASONS, FactorForm.FULL).pooled()[0][1])
                .isCloseTo(pooled, within(1e-12));
    }
}
