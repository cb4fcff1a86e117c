package org.afluente.internal.fit.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Arrays;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.input.SuppliedTree;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MatchedOpeningsTest {
    private static double[] slot(TestCase study, int stage, int slot) {
        return study.openings(stage).stream()
                .mapToDouble(opening -> opening.noise()[slot])
                .toArray();
    }

    private static void assertMoments(double[] noise, double variance) {
        assertThat(Arrays.stream(noise).average().orElseThrow()).isCloseTo(0, within(1e-14));
        assertThat(Arrays.stream(noise).map(value -> value * value).average().orElseThrow())
                .isCloseTo(variance, within(1e-12));
    }

    @ParameterizedTest
    @EnumSource(names = {"SAA", "LHS", "QMC_SOBOL", "QMC_HALTON"})
    void hydrosAreMatchedAndLoadsAreNot(SamplingMethod method) {
        TestCase study = new TestCase(2, 2, 5, method).withStats().withCorrelation(new double[][] {{1, 0.5}, {0.5, 1}});
        study.loads = study.single(EntityClass.LOAD, 50, 5, null);
        double[] loads = slot(study, 1, 2);
        String plain = study.description().id();

        study.matched = true;

        assertMoments(slot(study, 1, 0), 1);
        assertMoments(slot(study, 1, 1), 1);
        assertThat(slot(study, 1, 2)).isEqualTo(loads);
        assertThat(study.description().id()).isNotEqualTo(plain);
    }

    @Test
    void clippedMatrixKeepsItsLargerVariance() {
        // The eigenvalues are 1.9, 1.9 and -0.8, and the last has a third of each slot.
        TestCase study = new TestCase(3, 1, 7)
                .withStats()
                .withCorrelation(new double[][] {{1, -0.9, -0.9}, {-0.9, 1, -0.9}, {-0.9, -0.9, 1}});
        study.matched = true;

        assertMoments(slot(study, 0, 2), 1 + 0.8 / 3);
    }

    @Test
    void singleOpeningAndSuppliedTreeStay() {
        TestCase study = new TestCase(1, 1, 1).withStats();
        double[] drawn = slot(study, 0, 0);
        study.matched = true;
        assertThat(slot(study, 0, 0)).isEqualTo(drawn).doesNotContain(0);

        study.tree = new SuppliedTree(new double[][][] {{{3}, {5}}});
        assertThat(slot(study, 0, 0)).containsExactly(3, 5);
    }

    @Test
    void laterWeeksOfAMonthCopyItsFirstOpeningsOrMatchTheirOwn() {
        TestCase study = new TestCase(1, 0, 0);
        int[] openings = {5, 3, 8};
        for (int week = 0; week < openings.length; week++) {
            LocalDate start = LocalDate.of(2030, 1, 1).plusWeeks(week);
            study.stages.add(new Stage(week, start, start.plusWeeks(1), 0, openings[week], SamplingMethod.SAA, 1));
        }
        study.withStats().matched = true;

        assertThat(slot(study, 1, 0)).isEqualTo(Arrays.copyOf(slot(study, 0, 0), 3));
        assertMoments(slot(study, 2, 0), 1);
    }
}
