package org.afluente.internal.fit.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.study.inflow.FactorCycle;
import org.afluente.internal.study.inflow.FactorSeason;
import org.afluente.internal.study.inflow.MultiplicativeSeasons;
import org.junit.jupiter.api.Test;

/** The worked example's figures, of ten digits, come from an independent implementation in NumPy. */
class MultiplicativeFitTest {
    private static final double[] RECORD = {100, 30, 140, 55, 90, 35, 60, -4, 70, 20, 200, 70, 150, 60, 110, 25};
    private static final FactorCycle EXAMPLE = MultiplicativeFit.of(RECORD, 2, 1, true);
    private static final double[] LAGS = {20, 80};

    private static Dynamics equation(int season) {
        FactorSeason own = EXAMPLE.at(season);
        FactorSeason other = EXAMPLE.at(season - 1);
        double[] means = {other.mean(), own.mean()};
        double[] psi = own.coefficients(means, new double[] {other.floor(), own.floor()});
        return new Dynamics(
                new double[] {own.base(psi, means)},
                new MultiplicativeSeasons(List.of(EXAMPLE)).law(List.of(own)),
                psi,
                LAGS,
                0,
                0);
    }

    private static double[] figures(int season) {
        FactorSeason fitted = EXAMPLE.at(season);
        double[] psi = equation(season).coefficients();
        return new double[] {fitted.mean(), fitted.floor(), equation(season).base()[0], psi[0], psi[1], fitted.shape()};
    }

    private static void assertNineDigits(double[] actual, double... expected) {
        assertThat(actual).hasSameSizeAs(expected);
        for (int index = 0; index < expected.length; index++) {
            assertThat(actual[index]).isCloseTo(expected[index], within(1e-9 * Math.abs(expected[index])));
        }
    }

    @Test
    void workedExampleIsFitted() {
        assertNineDigits(figures(0), 115, 0, 103.0856509, 0.1093536229, 0.06901400935, 0.3607278036);
        assertNineDigits(figures(1), 36.375, -6.265467667, -5.412658314, 0.3633709419, 0, 0.3256153455);
    }

    @Test
    void workedExampleIsRealisedInvertedAndGivesTheSolversRow() {
        Dynamics equation = equation(0);
        double[] slopes = new double[2];
        double constant = equation.affine(0, 1.5, slopes);

        assertNineDigits(
                Arrays.stream(new double[] {1.5, -1, -5})
                        .map(noise -> equation.realise(0, noise, LAGS))
                        .toArray(),
                178.3415702,
                72.37646202,
                15.67822462);
        assertNineDigits(
                Arrays.stream(new double[] {75, 0, -10})
                        .map(flow -> equation.invert(EntityClass.INFLOW, 0, flow, LAGS))
                        .toArray(),
                -0.9012912871,
                -6.772173340,
                -7.902513912);
        assertNineDigits(new double[] {constant, slopes[0], slopes[1]}, 165.9339199, 0.1760232888, 0.1110898073);
    }

    @Test
    void everyValueHasANoiseEvenAfterLagsFarBelowTheFloor() {
        Dynamics equation = equation(1);
        Random random = new Random(1);
        for (int trial = 0; trial < 1000; trial++) {
            double[] lags = random.doubles(2, -500, 500).toArray();
            double flow = random.nextDouble(-1000, 1000);
            double noise = equation.invert(EntityClass.INFLOW, 0, flow, lags);
            assertThat(equation.realise(0, noise, lags)).isCloseTo(flow, within(1e-9));
        }
        // By hand: D = b - 100 psi, G = 1% of mean - floor, and epsilon = 1 at noise = tau / 2.
        double expected = -5.412658314 - 36.33709419;
        double[] low = {-100, 0};
        assertThat(equation.realise(0, 0.3256153455 / 2, low)).isCloseTo(expected, within(1e-7));
        assertThat(equation.realise(0, -4 - 1 / 0.3256153455, low)).isCloseTo(expected - 0.42640467667, within(1e-7));
    }

    @Test
    void zeroIsRebuiltExactly() {
        Dynamics equation = equation(0);
        assertThat(equation.realise(0, equation.invert(EntityClass.INFLOW, 0, 0, LAGS), LAGS))
                .isZero();
    }

    @Test
    void seasonThatNeverMovesIsCertainAndNoLag() {
        double[] series = RECORD.clone();
        IntStream.range(0, 8).forEach(year -> series[2 * year + 1] = 7);
        FactorCycle model = MultiplicativeFit.of(series, 2, 1, true);

        assertThat(new double[] {
                    model.at(1).mean(),
                    model.at(1).floor(),
                    model.at(1).shape(),
                    model.at(1).lagCount()
                })
                .containsExactly(7, 7, 0, 0);
        double[] psi = model.at(0).coefficients(new double[] {7, 115}, new double[] {7, 0});
        assertThat(psi[0]).isZero();
        assertThat(psi[1]).isPositive();
        assertThat(new MultiplicativeSeasons(List.of(model)).noise(0, series)[3])
                .isZero();
    }

    @Test
    void seasonWithoutARowKeepsItsWholeVarianceInTheNoise() {
        double nan = Double.NaN;
        FactorSeason season = MultiplicativeFit.of(new double[] {10, nan, 30, nan}, 2, 1, false)
                .at(0);

        assertThat(season.lagCount()).isZero();
        assertThat(season.shape()).isCloseTo(Math.sqrt(Math.log(1.25)), within(1e-15));
    }

    /** For a convex problem these conditions prove the minimum. Fewer rows than weights make it nearly singular. */
    @Test
    void weightsMeetTheOptimalityConditions() {
        Random random = new Random(2);
        int capped = 0;
        for (int trial = 0; trial < 500; trial++) {
            int size = 1 + random.nextInt(13);
            double[][] hessian = new double[size][size];
            double[] gradient = new double[size];
            for (int row = random.nextInt(30); row >= 0; row--) {
                double common = random.nextGaussian();
                double[] z =
                        random.doubles(size, -1, 1).map(own -> own + common).toArray();
                double y = common * (trial % 3) + random.nextGaussian();
                for (int i = 0; i < size; i++) {
                    gradient[i] += z[i] * y;
                    hessian[i][i] += 1e-8 * y * y;
                    for (int j = 0; j < size; j++) {
                        hessian[i][j] += z[i] * z[j];
                    }
                }
            }
            double[] weights = CappedLeastSquares.solve(hessian, gradient, 0.98);

            double[] gain = IntStream.range(0, size)
                    .mapToDouble(i -> gradient[i] - Vectors.dot(hessian[i], weights))
                    .toArray();
            double sum = Arrays.stream(weights).sum();
            double price = sum > 0.98 - 1e-12 ? Arrays.stream(gain).max().orElseThrow() : 0;
            capped += price > 0 ? 1 : 0;
            assertThat(sum).isLessThan(0.98 + 1e-12);
            assertThat(price).isGreaterThan(-1e-10);
            for (int i = 0; i < size; i++) {
                assertThat(weights[i]).isNotNegative();
                assertThat(weights[i] > 0 ? Math.abs(gain[i] - price) : gain[i] - price)
                        .isLessThan(1e-10);
            }
        }
        assertThat(capped).isBetween(100, 400);
    }
}
