package org.afluente.internal.fit.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.law.CalibratedNoise;
import org.afluente.internal.study.inflow.FactorCycle;
import org.afluente.internal.study.inflow.FactorSeason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures of both tables come from an independent implementation in NumPy. */
class CalibratedFitTest {
    private static FactorCycle fit(double[] series) {
        return CalibratedFit.of(series).cycles().get(0);
    }

    /** To half a unit of the last digit that is given. */
    private static void assertDigits(double actual, BigDecimal expected) {
        assertThat(actual)
                .isCloseTo(expected.doubleValue(), within(expected.ulp().doubleValue() / 2));
    }

    @ParameterizedTest
    @CsvSource({
        "0.5, 0.2126570263, 1.083333333, 1.802884616, 0.5341880343, -0.008547008549",
        "1.2, 0.9708092734, 1.717100688, 2.903730668, 0.1567109222, -9.013779388e-6"
    })
    void workedShapes(double t, BigDecimal target, BigDecimal m, BigDecimal high, BigDecimal low, BigDecimal tail) {
        CalibratedFit.Curve curve = CalibratedFit.Curve.of(t);
        CalibratedNoise law =
                new CalibratedNoise(new double[] {1}, new double[] {0}, new double[] {t}, new double[] {curve.mean()});

        assertDigits(curve.logMeanSquare(), target);
        assertDigits(curve.mean(), m);
        assertDigits(law.shock(0, 1.5), high);
        assertDigits(law.shock(0, -1), low);
        assertDigits(law.shock(0, -6), tail);
        assertThat(CalibratedFit.shape(target.doubleValue())).isCloseTo(t, within(1e-8));
        assertThat(law.noise(0, 1, high.doubleValue())).isCloseTo(1.5, within(1e-8));
        assertThat(law.noise(0, 1, tail.doubleValue())).isCloseTo(-6, within(1e-8));
    }

    @ParameterizedTest
    @CsvSource({
        "6, 0, 1133.7253, 374.02173, 0.8931794, 0.0091054439, 0.0091054439, 0.36053075, 1.0433275",
        "6, 6, 324.04396, 31.156235, 0.38062767, 0.10743964, 0.0031411831, 0.1193807, 1.0047506",
        "169, 0, 4447.5824, 1119.6403, 0.69192754, 0.14191469, 0.028189363, 0.26961128, 1.0242301"
    })
    void workedBrazilianMonths(
            int hydro,
            int month,
            BigDecimal mean,
            BigDecimal base,
            BigDecimal first,
            BigDecimal quarter,
            BigDecimal year,
            BigDecimal t,
            BigDecimal m)
            throws IOException {
        FactorCycle model;
        try (Stream<String> lines = Files.lines(SharedData.path("data/brazil-raw/incremental.csv"))) {
            model = fit(lines.filter(line -> line.startsWith(hydro + ","))
                    .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[2]))
                    .toArray());
        }
        FactorSeason season = model.at(month);
        double[] psi = model.coefficients(month);
        double[] lagMeans = IntStream.rangeClosed(1, 12)
                .mapToDouble(lag -> model.at(month - lag).mean())
                .toArray();

        assertThat(season.floor()).isZero();
        assertDigits(season.mean(), mean);
        assertDigits(season.base(psi, lagMeans), base);
        IntStream.range(0, 12).forEach(lag -> assertDigits(psi[lag], lag == 0 ? first : lag < 3 ? quarter : year));
        assertDigits(season.shape(), t);
        assertDigits(season.divisor(), m);
    }

    /** Its slow climate is seen only through the raise of the year's weight, and by no window without a gap. */
    @Test
    void brokenRecordGivesAboutTheModelOfTheWholeOne() {
        double[] climate = TestCase.record(1, 12 * 400, 0.99);
        double[] weather = TestCase.record(2, climate.length, 0.3);
        double[] whole = new double[climate.length];
        Arrays.setAll(whole, month -> 0.4 * climate[month] + weather[month]);
        double[] broken = whole.clone();
        IntStream.range(0, whole.length / 13).forEach(gap -> broken[13 * gap] = Double.NaN);

        ToDoubleFunction<FactorSeason> weight = month -> Vectors.sum(month.weights());
        assertThat(average(broken, weight)).isCloseTo(average(whole, weight), within(0.03));
        assertThat(average(broken, FactorSeason::shape))
                .isCloseTo(average(whole, FactorSeason::shape), withinPercentage(3));
    }

    private static double average(double[] series, ToDoubleFunction<FactorSeason> figure) {
        return fit(series).seasons().stream().mapToDouble(figure).average().orElseThrow();
    }
}
