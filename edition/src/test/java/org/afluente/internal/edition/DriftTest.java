package org.afluente.internal.edition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.input.Measurement;
import org.junit.jupiter.api.Test;

/** When the noise is said to leave what chance allows. */
class DriftTest {
    private final RollingCase rolling = Cases.rolling(Cases.threeHydros());

    /** After months with this noise, by hydro. */
    private Edition after(List<double[]> noise) {
        double[] flows = {90, 210, 50};
        List<Measurement> measured = new ArrayList<>();
        for (int month = 0; month < noise.size(); month++) {
            double[] own = noise.get(month);
            flows = new double[] {
                40 + 0.6 * flows[0] + 16 * own[0], 100 + 0.5 * flows[1] + 30 * own[1], 30 + 0.4 * flows[2] + 10 * own[2]
            };
            Cases.month(month, flows)
                    .forEach(each -> measured.add(
                            new Measurement(each.hydroId(), each.start(), each.end(), each.valueM3s(), true)));
        }
        return Cases.edition(rolling, null, Cases.rows(measured)).edition();
    }

    /** With the model's correlations, 0.8, 0.3 and 0.5, by their Cholesky factor. */
    private static List<double[]> drawn(int months, double shift, double scale) {
        Random random = new Random(3);
        return Stream.generate(() -> {
                    double[] z = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
                    return DoubleStream.of(z[0], 0.8 * z[0] + 0.6 * z[1], 0.3 * z[0] + 0.4333 * z[1] + 0.8498 * z[2])
                            .map(noise -> shift + scale * noise)
                            .toArray();
                })
                .limit(months)
                .toList();
    }

    @Test
    void monthFarOffIsNamedEvenWhenALaterOneClosesWithIt() {
        Edition alone = after(List.of(new double[] {1, -5.7, 0}));
        Edition withNext = after(List.of(new double[] {1, -5.7, 0}, new double[] {0, 0.5, 0}));

        assertThat(alone.drift().largest()).isCloseTo(5.7, within(1e-12));
        assertThat(alone.drift().isBeyondChance()).isTrue();
        assertThat(withNext.drift().largest()).isCloseTo(0.5, within(1e-12));
        assertThat(withNext.warnings())
                .anySatisfy(warning -> assertThat(warning.message()).contains("hydro 1", "2030-01-01", "-5.7"));
    }

    @Test
    void meanAndDeviationAreThoseOfTheLastTwelveStages() {
        List<double[]> noise = new ArrayList<>(Collections.nCopies(12, new double[] {1, 0, -0.4}));
        noise.add(0, new double[] {3, 3, 3});

        Drift drift = after(noise).drift();

        assertThat(drift.mean()).isCloseTo(0.2, within(1e-12));
        assertThat(drift.deviation()).isCloseTo(Math.sqrt(1.16 / 3 - 0.04), within(1e-12));
    }

    @Test
    void estimatesAreNoEvidence() {
        Drift drift = Cases.edition(rolling, "2030-02-28", Cases.rows(Cases.month(0, 94 + 32)))
                .edition()
                .drift();

        assertThat(drift.largest()).isNaN();
        assertThat(drift.mean()).isCloseTo(2, within(1e-12));
    }

    @Test
    void droughtAndAWrongSpreadAreNoticed() {
        assertThat(Cases.codes(after(drawn(12, -1.3, 1)))).contains("drift-mean");
        assertThat(Cases.codes(after(drawn(12, 0, 2)))).contains("drift-deviation");
        assertThat(Cases.codes(after(drawn(12, 0, 0.3)))).containsExactly("drift-deviation");
    }

    /** An edition leaves out the warnings that an earlier one gave. */
    @Test
    void aDroughtThatStaysTheSameIsANewWarningAtEachStage() {
        assertThat(after(drawn(12, -2, 0)).drift().warnings())
                .isNotEmpty()
                .doesNotContainAnyElementsOf(after(drawn(13, -2, 0)).drift().warnings());
    }

    @Test
    void whatTheHistoryOftenShowsIsNotWarnedOf() {
        TestCase tame = Cases.threeHydros();
        TestCase wild = Cases.threeHydros();
        for (int hydro = 0; hydro < 3; hydro++) {
            double[] flows = new double[480];
            Arrays.fill(flows, tame.stats.get(12 * hydro).mean());
            tame.withHistory(hydro, "1990-01", flows.clone());
            // One month in twenty has a noise of 8 at the first hydro.
            for (int month = 5; hydro == 0 && month < flows.length; month += 20) {
                flows[month] += 8 * 16;
            }
            wild.withHistory(hydro, "1990-01", flows);
        }
        BiFunction<TestCase, Integer, List<String>> warned = (basin, noise) -> Cases.codes(Cases.edition(
                        Cases.rolling(basin), null, Cases.rows(Cases.month(0, 94 + 16 * noise, 205, 50)))
                .edition());

        assertThat(warned.apply(tame, 6)).contains("drift-extreme");
        assertThat(warned.apply(wild, 6)).isEmpty();
        assertThat(warned.apply(wild, 9)).contains("drift-extreme");
    }

    @Test
    void trueModelIsSeldomWarnedOf() {
        Edition edition = after(drawn(3_000, 0, 1));

        long warned = IntStream.rangeClosed(12, 3_000)
                .filter(month ->
                        rolling.drift(edition.past().subList(month - 12, month)).isBeyondChance())
                .count();

        // Three tests at one in a thousand make 9, in clusters. Taking the hydros as independent makes 92.
        assertThat(warned).isBetween(1L, 25L);
    }
}
