package org.afluente.internal.fit.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.Opening;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded statistical tests. Bounds are about four standard errors, or exact where the method promises it. */
class SamplingMethodsTest {
    private static double cdf(double x) {
        return Erf.erfc(-x / Math.sqrt(2)) / 2;
    }

    private static double[][] tree(TestCase study) {
        return study.openings(0).stream().map(Opening::noise).toArray(double[][]::new);
    }

    private static double[][] fresh(TestCase study, int passes) {
        study.passes = passes;
        study.training = TestCase.inflowsFrom(Scheme.OUT_OF_SAMPLE);
        return study.forward(vector -> vector.noise.clone()).toArray(double[][]::new);
    }

    private static double kolmogorovSmirnov(DoubleStream sample) {
        double[] sorted = sample.sorted().toArray();
        return IntStream.range(0, sorted.length)
                        .mapToDouble(i -> Math.abs(cdf(sorted[i]) - (i + 0.5) / sorted.length))
                        .max()
                        .orElseThrow()
                * Math.sqrt(sorted.length);
    }

    @ParameterizedTest
    @EnumSource(names = {"SAA", "LHS", "QMC_SOBOL", "QMC_HALTON"})
    void eachOpeningIsMarginallyStandardNormal(SamplingMethod method) {
        List<Opening> openings = new ArrayList<>();
        new TestCase(40, 1500, 4, method).withStats().run().openings(openings::add);

        for (int index : new int[] {0, 3}) {
            for (int slot : new int[] {0, 1, 39}) {
                assertThat(kolmogorovSmirnov(openings.stream()
                                .filter(each -> each.opening() == index)
                                .mapToDouble(each -> each.noise()[slot])))
                        .isLessThan(1.95);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SAA", "LHS", "QMC_SOBOL", "QMC_HALTON"})
    void treeAndFreshDrawsHaveTheTargetCorrelation(SamplingMethod method) {
        double[][] target = {{1, 0.8, -0.3}, {0.8, 1, 0}, {-0.3, 0, 1}};
        TestCase study = new TestCase(3, 1, 16_384, method).withStats().withCorrelation(target);

        for (double[][] sample : List.of(tree(study), fresh(study, 16_384))) {
            for (int entry = 0; entry < 9; entry++) {
                int i = entry / 3;
                int j = entry % 3;
                assertThat(Arrays.stream(sample)
                                .mapToDouble(v -> v[i] * v[j])
                                .average()
                                .orElseThrow())
                        .isCloseTo(target[i][j], within(0.045));
            }
        }
    }

    @Test
    void latinHypercubeFillsEveryStratumOnce() {
        TestCase study = new TestCase(5, 1, 37, SamplingMethod.LHS).withStats();

        for (double[][] sample : List.of(tree(study), fresh(study, 37))) {
            for (int slot : new int[] {0, 2, 4}) {
                assertThat(Arrays.stream(sample)
                                .map(v -> (int) (37 * cdf(v[slot])))
                                .distinct())
                        .hasSize(37);
            }
        }
    }

    @Test
    void sobolKeepsTheNetProperty() {
        double[][] sample = tree(new TestCase(200, 1, 256, SamplingMethod.QMC_SOBOL).withStats());

        for (int bits = 0; bits <= 8; bits++) {
            int columns = 1 << bits;
            int rows = 256 >> bits;
            assertThat(Arrays.stream(sample)
                            .map(v -> List.of((int) (columns * cdf(v[0])), (int) (rows * cdf(v[1]))))
                            .distinct())
                    .hasSize(256);
        }
        assertThat(Arrays.stream(sample).map(v -> (int) (256 * cdf(v[199]))).distinct())
                .hasSize(256);
    }

    @Test
    void haltonFillsEveryBoxOfItsBases() {
        double[][] sample = tree(new TestCase(3, 1, 4 * 9 * 5, SamplingMethod.QMC_HALTON).withStats());

        assertThat(Arrays.stream(sample)
                        .map(v -> List.of((int) (4 * cdf(v[0])), (int) (9 * cdf(v[1])), (int) (5 * cdf(v[2]))))
                        .distinct())
                .hasSize(180);
    }

    @ParameterizedTest
    @EnumSource(names = {"LHS", "QMC_SOBOL", "QMC_HALTON", "SELECTIVE"})
    void integratesBetterThanMonteCarlo(SamplingMethod method) {
        assertThat(integrationError(method)).isLessThan(0.6 * integrationError(SamplingMethod.SAA));
    }

    /** Root mean square error of E[exp(Σ z / 4)] = exp(1/8) over four slots, one estimate a stage. */
    private static double integrationError(SamplingMethod method) {
        double[] estimates = new double[60];
        new TestCase(4, estimates.length, 32, method)
                .withStats()
                .run()
                .openings(each -> estimates[each.stage()] += each.probability()
                        * Math.exp(Arrays.stream(each.noise()).sum() / 4));
        return Math.sqrt(Arrays.stream(estimates)
                .map(estimate -> Math.pow(estimate - Math.exp(0.125), 2))
                .average()
                .orElseThrow());
    }

    @Test
    void selectiveFindsTheRecordsRegimesAndTheirShares() {
        // One January in four is a flood; white noise, so the noise is the standardised record.
        double[] record = TestCase.record(1, 480, 0);
        IntStream.range(0, 40).forEach(year -> record[12 * year] = (year % 4 == 0 ? 500 : 100) + 0.01 * year);
        TestCase study = new TestCase(1, 1, 2, SamplingMethod.SELECTIVE).withHistory(0, "1990-01", record);
        study.estimation = Estimation.classical(0, false, 30);

        List<Opening> openings = study.openings(0).stream()
                .sorted(Comparator.comparingDouble(Opening::probability))
                .toList();

        assertThat(openings).extracting(Opening::probability).containsExactly(0.25, 0.75);
        assertThat(openings.get(0).noise()[0]).isCloseTo(Math.sqrt(3), within(1e-9));
        assertThat(openings.get(1).noise()[0]).isCloseTo(-1 / Math.sqrt(3), within(1e-9));
        study.passes = 4000;
        assertThat(study.forward(vector -> vector.noise[0]).stream()
                        .filter(noise -> noise > 0)
                        .count())
                .isBetween(890L, 1110L);
    }

    @Test
    void selectiveWithoutHistoryKeepsUnitMoments() {
        List<Opening> openings =
                new TestCase(6, 1, 10, SamplingMethod.SELECTIVE).withStats().openings(0);

        assertThat(openings.stream().mapToDouble(Opening::probability).sum()).isCloseTo(1, within(1e-12));
        for (int slot : new int[] {0, 5}) {
            assertThat(openings.stream()
                            .mapToDouble(each -> each.probability() * each.noise()[slot])
                            .sum())
                    .isCloseTo(0, within(1e-12));
            assertThat(openings.stream()
                            .mapToDouble(each -> each.probability() * Math.pow(each.noise()[slot], 2))
                            .sum())
                    .isCloseTo(1, within(1e-12));
        }
    }

    @Test
    void historicalResidualsAreTheWindowsNoiseAndCappedAtTheirCount() {
        double[] record = new double[36];
        Arrays.setAll(record, month -> 100 + 20 * (month / 12));

        List<Opening> openings = new TestCase(1, 2, 10, SamplingMethod.HISTORICAL_RESIDUALS)
                .withStats()
                .withTerms(1)
                .withHistory(0, "2000-01", record)
                .openings(1);

        assertThat(openings)
                .hasSize(3)
                .allSatisfy(opening -> assertThat(opening.noise()[0]).isIn(0.0, 1.0, 2.0));
    }

    @Test
    void novomodeloPicksNoWindowTwice() {
        double[] record = new double[12 * 50];
        Arrays.setAll(record, month -> 100 + 20 * (month / 12));
        TestCase study = new TestCase(1, 2, 8, SamplingMethod.HISTORICAL_RESIDUALS)
                .withStats()
                .withTerms(1)
                .withHistory(0, "1950-01", record);
        String cobres = study.description().id();
        study.estimation = new Estimation(
                6,
                false,
                30,
                Double.POSITIVE_INFINITY,
                false,
                NoiseLaw.NORMAL,
                CorrelationBasis.RESIDUALS,
                FactorForm.FULL,
                null,
                true);

        // A window's noise is its index here. The picks are those of Novomodelo 0.23.2.
        assertThat(study.openings(0))
                .extracting(opening -> (int) opening.noise()[0])
                .containsExactly(19, 23, 24, 13, 4, 30, 38, 17);
        assertThat(study.openings(1))
                .extracting(opening -> (int) opening.noise()[0])
                .containsExactly(30, 46, 2, 31, 38, 27, 1, 20);
        assertThat(study.description().id()).isNotEqualTo(cobres);
    }
}
