package org.afluente.internal.fit.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.study.inflow.CycleModel;
import org.afluente.internal.study.inflow.ImpliedRatio;
import org.afluente.internal.study.inflow.SeasonModel;
import org.afluente.internal.study.inflow.Stability;
import org.junit.jupiter.api.Test;

/** Hand-computed values are those that Cobre's own tests pin. */
class FitTest {
    private static final double NA = Double.NaN;
    private static final Entity HYDRO = new Entity(EntityClass.INFLOW, 1, "", 0);

    private static Autocorrelation autocorrelation(double[] series, int seasons) {
        return new Autocorrelation(series, Moments.withConstantSeasons(series, seasons), 3, true);
    }

    private static SeasonModel season(double... phi) {
        return SeasonModel.UNKNOWN.withStats(100, 20).withTerms(phi, 1);
    }

    private static List<String[]> rows(String file) throws IOException {
        return Files.readAllLines(SharedData.path(file)).stream()
                .skip(1)
                .map(line -> line.split(","))
                .toList();
    }

    @Test
    void autocorrelationPairsAcrossTheYearEnd() {
        Autocorrelation rho = autocorrelation(new double[] {3, 1, 5, 2, 4, 3, 6, 4, 2, 0}, 2);

        assertThat(new double[] {rho.between(1, 0, 1), rho.between(0, 0, 1), rho.between(0, 0, 2)})
                .containsExactly(new double[] {0.9, -0.375, -0.625}, within(1e-12));
    }

    @Test
    void annualRegressionMatchesTheHandComputation() {
        double[] series = {1, 2, 3, 1, 2, 4, 5, 3, 4, 6};
        double[] annual = {NA, 1, NA, 3, NA, 2.5, NA, 3.5, NA, 2};

        SeasonModel model = new AnnualRegression(annual, autocorrelation(series, 2), 2, false).solve(0, 2);

        assertThat(new double[] {model.phi()[0], model.phi()[1], model.alpha(), model.ratio()})
                .containsExactly(new double[] {0.7738899292, -0.9039473684, 0.8779371830, 0.7827563413}, within(1e-9));
    }

    @Test
    void contributionsIncludeThePathsThroughOtherLags() {
        assertThat(OrderReduction.contributions(new CycleModel(List.of(season(0.5, 0.2, 0.1))), 0, false))
                .containsExactly(new double[] {0.5, 0.45, 0.425}, within(1e-12));
    }

    @Test
    void funilGrandeGetsNewavesOrdersAndCoefficients() throws IOException {
        double[] series = rows("data/newave-fit/funil_grande_history.csv").stream()
                .mapToDouble(row -> Double.parseDouble(row[2]))
                .toArray();

        CycleModel model = HydroFit.of(HYDRO, series, 12, Estimation.DEFAULT).model();

        assertThat(rows("data/newave-fit/funil_grande_coefficients.csv"))
                .hasSizeGreaterThan(12)
                .allSatisfy(row -> {
                    double[] phi = model.at(Integer.parseInt(row[0]) - 1).phi();
                    assertThat(phi).hasSize(Integer.parseInt(row[2]));
                    assertThat(phi[Integer.parseInt(row[3]) - 1]).isCloseTo(Double.parseDouble(row[4]), within(0.006));
                });
    }

    @Test
    void explosiveAnnualFitOfPlant178FallsBackToTheClassicalOne() throws IOException {
        double[] series = rows("data/brazil-raw/incremental.csv").stream()
                .filter(row -> row[0].equals("178"))
                .mapToDouble(row -> Double.parseDouble(row[2]))
                .toArray();
        Entity plant = new Entity(EntityClass.INFLOW, 178, "", 0);

        HydroFit.Result fit = HydroFit.of(plant, series, 12, Estimation.classical(6, true, 30));

        assertThat(fit.findings())
                .singleElement()
                .extracting(Finding::message)
                .asString()
                .contains("hydro 178", "grows 1.3");
        assertThat(fit.model())
                .usingRecursiveComparison()
                .isEqualTo(HydroFit.of(plant, series, 12, Estimation.DEFAULT).model());
    }

    @Test
    void aKnownModelIsRecoveredFromALongRecord() {
        // Unit variance by hand: r² = 1 − 0.7² in odd months; 1 − (0.4² + 0.3² + 2·0.4·0.3·0.7) in even ones.
        double[][] phi = {{0.4, 0.3}, {0.7, 0}};
        double[] ratio = {Math.sqrt(0.582), Math.sqrt(0.51)};
        Random random = new Random(5);
        double[] z = new double[12 * 20_000];
        for (int t = 2; t < z.length; t++) {
            z[t] = phi[t % 2][0] * z[t - 1] + phi[t % 2][1] * z[t - 2] + ratio[t % 2] * random.nextGaussian();
        }
        double[] series = IntStream.range(0, z.length)
                .mapToDouble(t -> 100 + 10 * (t % 12) + (5 + t % 12) * z[t])
                .toArray();

        CycleModel model = HydroFit.of(HYDRO, series, 12, Estimation.DEFAULT).model();

        for (int month = 0; month < 12; month++) {
            SeasonModel fitted = model.at(month);
            assertThat(fitted.mean()).isCloseTo(100 + 10 * month, within(0.5));
            assertThat(fitted.std()).isCloseTo(5 + month, withinPercentage(2.5));
            assertThat(Arrays.copyOf(fitted.phi(), 6)).containsExactly(Arrays.copyOf(phi[month % 2], 6), within(0.035));
            assertThat(fitted.ratio()).isCloseTo(ratio[month % 2], within(0.02));
        }
        CycleModel truth = new CycleModel(List.of(season(0.4, 0.3), season(0.7)));
        assertThat(new ImpliedRatio(truth, 2).of(0, truth.at(0))).isCloseTo(ratio[0], within(1e-12));
    }

    @Test
    void stabilityIsJudgedOverTheWholeCycle() {
        assertThat(Stability.isStationary(new double[] {1.5})).isFalse();
        assertThat(Stability.isStationary(new double[] {0.6, 0.5})).isFalse();
        assertThat(Stability.isStationary(new double[] {1.2, -0.5})).isTrue();
        assertThat(Stability.growthPerCycle(new CycleModel(List.of(season(1.5), season(0.4)))))
                .isCloseTo(0.6, within(1e-9));
        // The roots of x² = x + 1: the golden ratio.
        assertThat(Stability.growthPerCycle(new CycleModel(List.of(season(1, 1)))))
                .isCloseTo((1 + Math.sqrt(5)) / 2, within(1e-9));
    }
}
