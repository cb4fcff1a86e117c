package org.afluente.internal.fit.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.fit.correlation.SeasonalCorrelation;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.study.noise.Pcg64;
import org.afluente.internal.study.noise.Seeds;
import org.afluente.internal.study.noise.Ziggurat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A thin factor gives the correlation of the full one, which the conformance checks hold to Cobre's. */
class ThinStudyTest {
    private static final int HYDROS = 40;
    private static final int DRAWS = 4096;

    /** Hydro 0 never varies, hydro 1 is constant in January, and the last repeats the one before. There is one load. */
    private static TestCase rivers(int years, int openings, SamplingMethod method) {
        TestCase study = new TestCase(HYDROS, 2, openings, method);
        double[] climate = TestCase.record(99, 12 * years, 0.7);
        for (int hydro = 0; hydro < HYDROS; hydro++) {
            int river = Math.min(hydro, HYDROS - 2);
            double[] own = TestCase.record(river, climate.length, 0.5);
            Arrays.setAll(
                    own,
                    month -> river == 0 || (river == 1 && month % 12 == 0)
                            ? 150
                            : 200 + own[month] + (river % 5 - 1) * (climate[month] - 100) / 2);
            study.withHistory(hydro, (2030 - years) + "-01", own);
        }
        study.loads = study.single(EntityClass.LOAD, 500, 20, null);
        return study;
    }

    private static TestCase thin(TestCase study) {
        study.estimation = study.estimation.withFactor(FactorForm.THIN);
        return study;
    }

    private static Correlation.Group january(TestCase study) {
        Correlation correlation = study.description().correlation();
        return correlation.profiles().get(correlation.profileIndex(0)).groups().get(0);
    }

    private static double[][] openings(TestCase study) {
        return study.openings(0).stream().map(Opening::noise).toArray(double[][]::new);
    }

    /** The mean product of two standard normals has the variance (1 + ρ²) / n. Of 861 pairs, none should be 5 deviations off. */
    private static void assertWithinChance(double[][] draws, double[][] matrix) {
        for (int i = 0; i <= HYDROS; i++) {
            for (int j = 0; j <= i; j++) {
                double expected = i == HYDROS ? (i == j ? 1 : 0) : matrix[i][j];
                double sum = 0;
                for (double[] draw : draws) {
                    sum += draw[i] * draw[j];
                }
                assertThat(sum / draws.length)
                        .as("slots %d and %d", i, j)
                        .isCloseTo(expected, within(5 * Math.sqrt((1 + expected * expected) / draws.length)));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "NORMAL, RESIDUALS, 35, 35, 12",
        "NORMAL, FLOWS, 35, 70, 12",
        "MULTIPLICATIVE, RESIDUALS, 35, 35, 12",
        "CALIBRATED, FLOWS, 35, 70, 12",
        "LOGNORMAL_3P, RESIDUALS, 12, 144, 1",
        "NORMAL, FLOWS, 12, 156, 1"
    })
    void rowsMultiplyToTheFullMatrix(NoiseLaw law, CorrelationBasis basis, int years, int width, int profiles) {
        TestCase study = rivers(years, 1, SamplingMethod.SAA);
        // Lags would leave the first months without a residual, and so narrow the factor.
        study.estimation = new Estimation(0, false, 0, Double.POSITIVE_INFINITY, false, law, basis);
        double[][] matrix = january(study).rows();

        Correlation.Group factor = january(thin(study));

        assertThat(factor.width()).isEqualTo(width);
        assertThat(study.description().correlation().profiles()).hasSize(profiles);
        for (int i = 0; i < HYDROS; i++) {
            for (int j = 0; j < i; j++) {
                assertThat(Vectors.dot(factor.rows()[i], factor.rows()[j])).isCloseTo(matrix[i][j], within(1e-13));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"SAA, RESIDUALS", "SAA, FLOWS", "LHS, FLOWS", "QMC_SOBOL, RESIDUALS", "QMC_HALTON, RESIDUALS"})
    void openingsAndFreshNoiseHaveTheFullMatrixAsTheirCovariance(SamplingMethod method, CorrelationBasis basis) {
        TestCase study = rivers(60, DRAWS, method);
        study.stages.remove(1);
        study.under(NoiseLaw.NORMAL, basis);
        study.passes = DRAWS;
        study.training = new ScenarioSource(Scheme.OUT_OF_SAMPLE, Scheme.OUT_OF_SAMPLE, Scheme.IN_SAMPLE, 7, List.of());
        double[][] matrix = january(study).rows();

        assertWithinChance(openings(thin(study)), matrix);
        assertWithinChance(study.forward(vector -> vector.noise.clone()).toArray(double[][]::new), matrix);
    }

    @ParameterizedTest
    @CsvSource({"LHS, false, 0.01", "QMC_SOBOL, false, 0.01", "SAA, true, 1e-12"})
    void stratifiedAndMatchedOpeningsHaveMeansFarNearerZeroThanChanceGives(
            SamplingMethod method, boolean matched, double bound) {
        TestCase study = thin(rivers(35, 256, method));
        study.matched = matched;

        double[][] openings = openings(study);

        // Independent draws would have a deviation of 1/16.
        IntStream.range(0, HYDROS)
                .forEach(slot -> assertThat(Arrays.stream(openings)
                                .mapToDouble(noise -> noise[slot])
                                .average()
                                .orElseThrow())
                        .isCloseTo(0, within(bound)));
    }

    @Test
    void anOpeningIsTheFactorTimesTheFirstNormalsAndOwnNoiseFollows() {
        TestCase study = thin(rivers(35, 1, SamplingMethod.SAA));
        Correlation.Group factor = january(study);
        double[] normals = new double[factor.width() + 3];
        Ziggurat.fill(new Pcg64().seed(new Seeds().opening(study.treeSeed, 0, 0)), normals);
        double[] expected = new double[HYDROS + 1];
        Arrays.setAll(
                expected,
                slot -> slot < 2 || slot == HYDROS
                        ? normals[factor.width() + Math.min(slot, 2)]
                        : Vectors.dot(factor.rows()[slot], normals));

        assertThat(openings(study)[0]).containsExactly(expected, within(1e-5));
    }

    @Test
    void lagsLeaveGapsInTheFirstYearAloneAndOnlyThereDoesTheFactorDiffer() {
        TestCase study = rivers(35, 1, SamplingMethod.SAA);
        List<Correlation.Group> matrices =
                study.description().correlation().groups().skip(1).toList();
        List<Correlation.Group> factors =
                thin(study).description().correlation().groups().toList();

        double[] largest = new double[12];
        for (int month = 0; month < 12; month++) {
            for (int pair = 0; pair < HYDROS * HYDROS; pair++) {
                double gap = factors.get(month).between(pair / HYDROS, pair % HYDROS)
                        - matrices.get(month).between(pair / HYDROS, pair % HYDROS);
                largest[month] = Math.max(largest[month], Math.abs(gap));
            }
        }

        // One year of 35 seldom holds a quarter of a series' variance. No order is above 6.
        assertThat(Arrays.stream(largest, 0, 6).max().orElseThrow()).isBetween(1e-6, 1 - Math.sqrt(0.75));
        assertThat(Arrays.stream(largest, 6, 12).max().orElseThrow()).isLessThan(1e-13);
    }

    @Test
    void aGapCountsAsZeroAndEachHydroKeepsAVarianceOfOne() {
        double gap = Double.NaN;
        double[][] series = {{1, 2, gap, 3, gap}, {9, 1, gap, 9, 1}};

        double[][] rows = SeasonalCorrelation.of(series, 1, FactorForm.THIN).pooled();

        assertThat(rows[0]).containsExactly(new double[] {-Math.sqrt(0.5), 0, Math.sqrt(0.5), 0}, within(1e-15));
        assertThat(rows[1]).containsExactly(0.5, -0.5, 0.5, -0.5);
    }

    @Test
    void oneShortRecordIsNamedAndDoesNotPoolTheSeasons() {
        TestCase study = thin(rivers(35, 1, SamplingMethod.SAA));
        assertThat(study.warnings("thin-gaps")).isEmpty();
        study.history.remove(5);
        study.withHistory(5, "2020-01", TestCase.record(5, 120, 0.5));

        assertThat(january(study).width()).isEqualTo(35);
        // Its first year lacks its lags, so its residuals have √(9 / 35).
        assertThat(study.warnings("thin-gaps"))
                .singleElement()
                .asString()
                .contains("of 1 hydro,", "hydro 5 with a whole record to about 51%");
    }

    /** A released run's numbers must never move. */
    @Test
    void idAndBitsAreFixedOnAnyThreadCount() {
        TestCase study = thin(rivers(35, 4, SamplingMethod.SAA));
        study.options = new RunOptions(true, false, false, 0);
        study.passes = 100;
        for (int threads : new int[] {1, 3}) {
            assertThat(MultiplicativeStudyTest.idAndBits(study, threads)).isEqualTo("b2685bae2705c781 374388488");
        }
        assertThat(study.description().format()).isEqualTo(6);
    }

    @Test
    void aGivenCorrelationIsRefusedAndAnIdleKeyIsNamed() {
        TestCase study = thin(new TestCase(2, 1, 1).withStats());
        assertThat(study.warnings("factor-unused")).hasSize(1);
        assertThat(study.description().format()).isEqualTo(1);

        study.withCorrelation(new double[][] {{1, 0}, {0, 1}});
        assertThatThrownBy(study::description)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("estimation.factor", "correlation", "Remove");

        study.correlation = null;
        study.under(NoiseLaw.NORMAL, CorrelationBasis.FLOWS);
        assertThatThrownBy(thin(study)::description)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("the case has none");
    }
}
