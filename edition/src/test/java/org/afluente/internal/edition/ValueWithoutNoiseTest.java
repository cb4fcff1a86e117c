package org.afluente.internal.edition;

import static org.afluente.internal.edition.Cases.JANUARY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.law.NoiseLaw;
import org.junit.jupiter.api.Test;

/** Under lognormal_3p, the first hydro expects 94 m³/s in January with σ = 16, and no noise gives it 0. */
class ValueWithoutNoiseTest {
    private static RollingCase rolling() {
        TestCase basin = Cases.threeHydros();
        basin.under(NoiseLaw.LOGNORMAL_3P, CorrelationBasis.RESIDUALS);
        return Cases.rolling(basin);
    }

    private static double lognormal(double expected, double sigma, double noise) {
        double variance = Math.log(1 + sigma * sigma / (expected * expected));
        return expected * Math.exp(Math.sqrt(variance) * noise - variance / 2);
    }

    private static Forecast.Entry month(int month, double value) {
        return new Forecast.Entry(
                0, JANUARY.plusMonths(month), JANUARY.plusMonths(month + 1L), new double[] {value}, member -> "row");
    }

    @Test
    void measurementBecomesALagCountsAsAnExtremeAndIsWarnedOf() {
        Edition edition = Cases.edition(rolling(), "2030-01-31", Cases.rows(Cases.month(0, 0)))
                .edition();

        assertThat(Cases.lags(edition, 0)).containsExactly(0);
        // The correlation of 0.8 is shrunk by 1 + 1/21.
        assertThat(Cases.lags(edition, 1)[0]).isCloseTo(lognormal(205, 30, -4 * 0.8 * 21 / 22), within(1e-9));
        assertThat(Cases.codes(edition)).containsExactly("measurement-without-noise");
    }

    @Test
    void forecastIsWarnedOfAndTheNextStageIsStillFollowed() {
        Forecast forecast = new Forecast(List.of("a"), List.of(month(0, 0), month(1, 70)));
        Edition edition =
                FileEdition.of(rolling(), List.of(), forecast, null, false, 1).edition();
        double[] noise = edition.run().shifts().stream()
                .mapToDouble(stage -> stage.shift()[0])
                .toArray();

        assertThat(noise[0]).isEqualTo(-4);
        assertThat(lognormal(40 + 0.6 * lognormal(94, 16, -4), 16, noise[1])).isCloseTo(70, within(1e-9));
        assertThat(edition.warnings())
                .singleElement()
                .asString()
                .contains("forecast-not-followed", "lognormal_3p noise cannot give");
    }
}
