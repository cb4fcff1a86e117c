package org.afluente.internal.edition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.law.NoiseLaw;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Which measurements are taken. */
class JudgeTest {
    private static Optional<String> verdict(RollingCase rolling, int hydro, int days, double value, boolean confirmed) {
        return rolling.judge()
                .of(new Measurement(hydro, Cases.JANUARY, Cases.JANUARY.plusDays(days), value, confirmed))
                .map(fault -> fault.code().label());
    }

    /** The first hydro has a mean of 100 and a σ of 16, so the bound of 40 lies at 740, and a day's at 100 + 640 · ∛31. */
    @ParameterizedTest
    @CsvSource({
        "0, 31, 739, false,",
        "0, 31, 741, false, implausible",
        "0, 31, 741, true,",
        "0, 1, 2100, false,",
        "0, 1, 2120, false, implausible",
        "0, 31, 0, false,",
        "0, 31, -90, false, implausible",
        "0, 31, -90, true,",
        "0, 31, NaN, true, not_finite",
        "0, 31, -Infinity, true, not_finite",
        "0, 31, 1e300, true, out_of_range",
        "9, 31, 100, true, unknown_entity",
        "0, 0, 100, true, bad_dates",
        "0, -31, 100, true, bad_dates",
        "0, 365, 100, true, bad_dates"
    })
    void measurementIsJudgedAloneAgainstItsSeasonsMean(
            int hydro, int days, double value, boolean confirmed, String code) {
        assertThat(verdict(Cases.rolling(Cases.threeHydros()), hydro, days, value, confirmed))
                .isEqualTo(Optional.ofNullable(code));
    }

    @ParameterizedTest
    @EnumSource(NoiseLaw.class)
    void slipsOfSignAndUnitAreCaughtUnderEveryLaw(NoiseLaw law) {
        TestCase basin = Cases.fitted(12);
        basin.under(law, CorrelationBasis.RESIDUALS);
        RollingCase rolling = Cases.rolling(basin);

        assertThat(verdict(rolling, 0, 31, 400, false)).isEmpty();
        assertThat(verdict(rolling, 0, 31, -200, false)).contains("implausible");
        assertThat(verdict(rolling, 0, 31, 200 * 35.3, false)).contains("implausible");
        assertThat(Cases.codes(Cases.edition(rolling, null, Cases.rows(Cases.month(0, 0.2, 200, 200)))
                        .edition()))
                .contains("low-measurement");
    }

    @ParameterizedTest
    @CsvSource({"0.2, true", "-0.2, true", "0, false", "-20, false", "-31, true", "30, false"})
    void slipDownwardsIsWarnedOfWhereTheRecordGoesUnderZero(double value, boolean warned) {
        TestCase basin = Cases.fitted(12);
        basin.history.get(1).valuesM3s()[12] = -30;

        assertThat(Cases.codes(Cases.edition(Cases.rolling(basin), null, Cases.rows(Cases.month(0, 200, value, 200)))
                                .edition())
                        .contains("low-measurement"))
                .isEqualTo(warned);
    }

    /** The first hydro's mean is 100, its deviation 16 and its lag 90. */
    @ParameterizedTest
    @CsvSource({"0.09, low-measurement", "165, extreme-lag", "163,"})
    void correctedLagIsListedAndHeldAgainstItsSeason(double value, String code) {
        List<Measurement> december = Cases.month(-1, value, 210, 50);

        Edition edition = Cases.edition(Cases.rolling(Cases.threeHydros()), null, Cases.rows(december))
                .edition();

        assertThat(edition.lags()).containsExactly(december.get(0));
        assertThat(Cases.codes(edition)).isEqualTo(Stream.ofNullable(code).toList());
    }

    @Test
    void hydroWhoseRecordHasNegativeFlowsMayHaveMore() {
        TestCase basin = Cases.fitted(12);
        basin.history.get(1).valuesM3s()[7] = -30;

        assertThat(verdict(Cases.rolling(basin), 1, 31, -50, false)).isEmpty();
    }
}
