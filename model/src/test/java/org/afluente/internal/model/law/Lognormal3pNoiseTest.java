package org.afluente.internal.model.law;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.par.Dynamics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Lognormal3pNoiseTest {
    private static final double[] NO_LAGS = {};

    private static Dynamics equation(double expected, double sigma) {
        return new Dynamics(
                new double[] {expected}, new Lognormal3pNoise(new double[] {sigma}), NO_LAGS, NO_LAGS, 0, 0);
    }

    @Test
    void givesTheCheckValue() {
        assertThat(equation(100, 16).realise(0, (77.754852066 - 100) / 16)).isCloseTo(79.161026218, within(1e-9));
    }

    /** The inflows are those that Novomodelo 0.23.2 simulates on a supplied tree. */
    @ParameterizedTest
    @CsvSource({
        "100, -1.5, 72.85684793897204",
        "5, -1.5, 0.09710217246745412",
        "1e-9, 3, 4.705566248775701e-11",
        "0, 1.5, 30",
        "-10, -1.5, -40"
    })
    void givesNovomodelosInflowAndTakesItBack(double expected, double noise, double inflow) {
        Dynamics equation = equation(expected, 20);

        assertThat(equation.realise(0, noise)).isCloseTo(inflow, within(1e-13));
        assertThat(equation.invert(EntityClass.INFLOW, 0, inflow, NO_LAGS)).isCloseTo(noise, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-100, 1e-160, 1e-300, Double.MIN_VALUE})
    void tinyExpectedValueStaysFinite(double expected) {
        Dynamics equation = equation(expected, 1e4);

        assertThat(equation.realise(0, 8)).isBetween(0.0, expected);
        assertThat(equation.invert(EntityClass.INFLOW, 0, 50, NO_LAGS))
                .isFinite()
                .isPositive();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -3})
    void valueAtOrBelowZeroHasNoNoiseWhereAPositiveOneIsExpected(double value) {
        assertThat(equation(100, 16).invert(EntityClass.INFLOW, 0, value, NO_LAGS))
                .isNaN();
    }
}
