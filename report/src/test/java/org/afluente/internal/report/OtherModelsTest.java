package org.afluente.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.report.figures.Figures;
import org.afluente.internal.report.figures.FiguresJson;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The report under the skewed laws and the correlation of flows, and its advice on when to use them. */
class OtherModelsTest {
    private static final String NOISE = "estimation.noise=calibrated";
    private static final String FLOWS = "estimation.correlation=flows";
    private static final String ANNUAL = "estimation.order_selection=pacf_annual";

    /** Lognormal flows, whose logarithm has deviation 0.8. */
    private static TestCase skewed(int plants) {
        TestCase study = Cases.fitted(plants, 24, 60, 1);
        for (int plant = 0; plant < plants; plant++) {
            double[] flows = Cases.history(study, plant);
            Arrays.setAll(flows, month -> 100 * Math.exp(0.8 * (flows[month] - 100) / 20));
        }
        return study;
    }

    /** Plants whose months are independent but for a slow climate that they share. */
    private static TestCase sharingAClimate() {
        TestCase study = new TestCase(4, 24, 20);
        double[] climate = TestCase.record(7, 12 * 80, 0.985);
        Random random = new Random(1);
        for (int plant = 0; plant < 4; plant++) {
            double[] flows = Arrays.stream(climate)
                    .map(level -> 400 + level + 40 * random.nextGaussian())
                    .toArray();
            study.withHistory(plant, "1950-01", flows);
        }
        study.estimation = Estimation.classical(1, false, 30);
        return study;
    }

    private static TestCase multiplicative(TestCase study) {
        study.under(NoiseLaw.MULTIPLICATIVE, CorrelationBasis.RESIDUALS);
        return study;
    }

    private static List<String> remedies(Figures figures) {
        return figures.verdict().remedies().stream()
                .map(Figures.Remedy::setting)
                .toList();
    }

    @Test
    void aModelThatFitsGetsNoAdvice() {
        assertThat(remedies(Cases.figures(Cases.fitted(5, 24, 40, 1)))).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"MULTIPLICATIVE", "CALIBRATED"})
    void aSkewedRecordOfMonthsCallsForCalibratedNoiseAndEitherSkewedLawMendsIt(NoiseLaw law) {
        TestCase study = skewed(2);
        Figures normal = Cases.figures(study);
        study.under(law, CorrelationBasis.RESIDUALS);
        Figures mended = Cases.figures(study);

        assertThat(remedies(normal)).contains(NOISE);
        assertThat(normal.verdict().remedies().get(0).message()).contains("negative inflows, skewness");
        assertThat(Cases.score(normal, "negative")).isGreaterThan(0.05);
        assertThat(remedies(mended)).doesNotContain(NOISE);
        assertThat(Cases.score(mended, "negative")).isZero();
        assertThat(Cases.score(mended, "skewness_error")).isLessThan(Cases.score(normal, "skewness_error") / 2);
        assertThat(Cases.score(mended, "flood_ratio")).isGreaterThan(Cases.score(normal, "flood_ratio"));
        assertThat(mended.verdict().status()).isEqualTo("good");
    }

    @Test
    void aSharedClimateCallsForTheCorrelationOfFlowsAndTheAnnualTerm() {
        TestCase study = sharingAClimate();
        Figures plain = Cases.figures(study);
        study.estimation =
                new Estimation(1, true, 30, Double.POSITIVE_INFINITY, false, NoiseLaw.NORMAL, CorrelationBasis.FLOWS);
        Figures mended = Cases.figures(study);

        assertThat(remedies(plain)).containsExactly(FLOWS, ANNUAL);
        // The verdict quotes the figure that the table has.
        String median = new BigDecimal(plain.total().statistics().annualStd().p50())
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
        assertThat(plain.verdict().notes())
                .anyMatch(note -> note.contains(
                        "varies too little from year to year: its standard deviation is " + median + " m³/s"));
        assertThat(remedies(mended)).isEmpty();
        assertThat(Cases.score(mended, "annual_spatial_error")).isLessThan(Cases.score(plain, "annual_spatial_error"));
        assertThat(Cases.score(mended, "annual_lag1_error")).isLessThan(Cases.score(plain, "annual_lag1_error"));
    }

    @Test
    @Tag("exhaustive")
    void calibratedNoiseIsNeverGivenAnAnnualTermThatItWouldIgnore() {
        TestCase study = sharingAClimate();
        for (int plant = 0; plant < 4; plant++) {
            double[] flows = Cases.history(study, plant);
            Arrays.setAll(flows, month -> 100 * Math.exp((flows[month] - 500) / 60));
        }
        Figures normal = Cases.figures(study);

        assertThat(remedies(normal)).containsExactly(NOISE, FLOWS);
        assertThat(normal.verdict().remedies().get(0).message()).contains("year to year", "For Cobre");
    }

    @Test
    void aSettingThatTheCaseCannotTakeIsNotAdvised() {
        assertThat(remedies(Cases.figures(skewed(1).withStats(138, 130)))).doesNotContain(NOISE);
        assertThat(remedies(Cases.figures(sharingAClimate().withTerms(0.9, 0.2))))
                .containsExactly(FLOWS);
        double[][] independent = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
        assertThat(remedies(Cases.figures(sharingAClimate().withCorrelation(independent))))
                .containsExactly(ANNUAL);
        assertThat(remedies(Cases.figures(new TestCase(1, 12, 50).withStats(10, 20))))
                .isEmpty();
    }

    @Test
    void syntheticRecordsAndInvertedNoiseFollowTheMultiplicativeLaw() {
        // Every season alternates 90 and 110, and has no lags: μ = 100, s = 10 and τ² = ln 1.01.
        double[] flows = new double[12 * 200];
        Arrays.setAll(flows, month -> month / 12 % 2 == 0 ? 90 : 110);
        TestCase study = new TestCase(1, 12, 20).withHistory(0, "1820-01", flows);
        study.estimation = Estimation.classical(0, false, 30);

        Figures figures = Cases.figures(multiplicative(study));

        Figures.Statistics statistics = figures.plants().get(0).series().statistics();
        assertThat(statistics.std().get(0).p50()).isCloseTo(10, within(0.2));
        // A lognormal's skewness is 3v + v³, where v = s/μ.
        assertThat(statistics.skewness().get(0).p50()).isCloseTo(0.301, within(0.05));
        double tau = Math.sqrt(Math.log(1.01));
        assertThat(figures.noise().get(0).statistics().max()).isCloseTo(Math.log(1.1) / tau + tau / 2, within(1e-9));
        assertThat(figures.tree()).allSatisfy(stage -> assertThat(stage.std()).isBetween(0.4, 1.6));
    }

    @Test
    void valuesThatTheLawCannotGiveAreCounted() {
        TestCase study = skewed(1);
        study.estimation = Estimation.classical(1, false, 30);
        study.under(NoiseLaw.LOGNORMAL_3P, CorrelationBasis.RESIDUALS);
        Cases.history(study, 0)[123] = 0;
        Cases.history(study, 0)[400] = -3;

        Figures figures = Cases.figures(study);

        assertThat(figures.noise()).singleElement().satisfies(noise -> {
            assertThat(noise.withoutNoise()).isEqualTo(2);
            // The first month has no lag.
            assertThat(noise.statistics().count()).isEqualTo(720 - 1 - 2);
        });
        assertThat(FiguresJson.of(figures)).doesNotContain("NaN", "Infinity");
    }

    @Test
    void zerosAreCountedApartAndAConstantPlantHasNoNoise() {
        TestCase study = multiplicative(skewed(2));
        study.training = TestCase.inflowsFrom(Scheme.HISTORICAL, 1980);
        Cases.history(study, 0)[123] = 0;
        Arrays.fill(Cases.history(study, 1), 5);

        Figures figures = Cases.figures(study);

        assertThat(figures.noise())
                .extracting(noise -> noise.statistics().count())
                .containsExactly(720L - 6, 24L);
        assertThat(figures.noise()).allSatisfy(noise -> {
            assertThat(noise.atFloor()).isEqualTo(1);
            assertThat(noise.extremes()).noneMatch(extreme -> extreme.value() == 0);
        });
        assertThat(Arrays.stream(figures.plants().get(0).orders()).min().orElseThrow())
                .isPositive();
        assertThat(figures.plants().get(1).orders()).containsOnly(0);
        assertThat(FiguresJson.of(figures)).doesNotContain("NaN", "Infinity");
    }

    @Test
    void multiplicativeNoiseDoesNotHideATypingSlip() {
        TestCase study = multiplicative(Cases.fitted(1, 12, 30, 1));
        Cases.history(study, 0)[123] = 600;

        assertThat(Cases.concerns(Cases.figures(study))).contains("0:outlier");
    }
}
