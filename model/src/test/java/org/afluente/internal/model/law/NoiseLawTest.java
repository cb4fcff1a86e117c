package org.afluente.internal.model.law;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.par.Dynamics;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every law owes its callers. A new law needs only a value here for each of its parameters. */
class NoiseLawTest {
    private static final Map<String, Double> VALUES =
            Map.of("sigma", 20.0, "mean", 100.0, "floor", -5.0, "tau", 0.4, "t", 0.5, "m", 13.0 / 12);
    private static final double[] NOISES = {-9, -4, -1, 0, 0.5, 3, 7};

    private static Dynamics equation(NoiseLaw law) {
        NoiseTerm term = law.read(name -> new double[] {VALUES.get(name)});
        return new Dynamics(new double[] {30}, term, new double[] {0.5, 0.2}, new double[] {120, 80}, 0, 0);
    }

    @ParameterizedTest
    @EnumSource
    void storedFormIsWhatWasRead(NoiseLaw law) {
        NoiseTerm term = equation(law).noiseTerm();

        assertThat(term.law()).isEqualTo(law);
        assertThat(term.parameters())
                .isNotEmpty()
                .allSatisfy(parameter -> assertThat(parameter.byStage()).containsExactly(VALUES.get(parameter.name())));
    }

    @ParameterizedTest
    @EnumSource
    void inverseAgreesWithTheEquation(NoiseLaw law) {
        Dynamics equation = equation(law);
        for (double noise : NOISES) {
            double value = equation.realise(0, noise, equation.newState());

            assertThat(equation.invert(EntityClass.INFLOW, 0, value, equation.newState()))
                    .isCloseTo(noise, within(1e-9));
        }
    }

    @ParameterizedTest
    @EnumSource
    void affineRowAgreesWithTheEquationOrIsRefusedByName(NoiseLaw law) {
        Dynamics equation = equation(law);
        double[] slopes = new double[2];
        if (!law.hasRow()) {
            assertThatThrownBy(() -> equation.affine(0, 1, slopes)).hasMessageStartingWith(law.label());
            return;
        }
        for (double noise : NOISES) {
            double value = equation.realise(0, noise, equation.newState());

            assertThat(equation.affine(0, noise, slopes) + 120 * slopes[0] + 80 * slopes[1])
                    .isCloseTo(value, within(1e-9));
            assertThat(slopes[0] != 0.5).isEqualTo(equation.noiseTerm().scalesLags());
        }
    }

    @ParameterizedTest
    @EnumSource
    void standardNormalNoiseLeavesTheExpectedValueAsTheMean(NoiseLaw law) {
        Dynamics equation = equation(law);
        double step = 0.01;
        double mean = IntStream.rangeClosed(-1000, 1000)
                        .mapToDouble(index -> index * step)
                        .map(noise -> equation.realise(0, noise, equation.newState()) * Math.exp(-noise * noise / 2))
                        .sum()
                * step
                / Math.sqrt(2 * Math.PI);

        assertThat(mean).isCloseTo(30 + 0.5 * 120 + 0.2 * 80, within(1e-3));
    }
}
