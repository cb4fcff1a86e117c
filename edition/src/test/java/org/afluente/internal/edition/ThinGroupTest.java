package org.afluente.internal.edition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.FactorForm;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Working in a thin factor's dimensions gives what its matrix gives. */
class ThinGroupTest {
    private static final int HYDROS = 30;

    private final Random random = new Random(1);

    /** Every fifth hydro has half of its variance to itself. */
    private final double[][] rows = IntStream.range(0, HYDROS)
            .mapToObj(hydro -> {
                double[] row = random.doubles(6, -0.5, 1).toArray();
                double length = Math.sqrt(Vectors.dot(row, row) * (hydro % 5 == 0 ? 2 : 1));
                return Arrays.stream(row).map(entry -> entry / length).toArray();
            })
            .toArray(double[][]::new);

    private HydroGroup group(FactorForm form) {
        double[][] matrix = new double[HYDROS][HYDROS];
        IntStream.range(0, HYDROS)
                .forEach(i -> Arrays.setAll(matrix[i], j -> i == j ? 1 : Vectors.dot(rows[i], rows[j])));
        int[] all = IntStream.range(0, HYDROS).toArray();
        return new HydroGroup(
                new Correlation.Group("all", List.of(), form == FactorForm.THIN ? rows : matrix, form), all, all);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 7, 29})
    void othersGetTheSameShiftsAndScalesAndPairsTheSameSums(int known) {
        double[] noise = IntStream.range(0, HYDROS)
                .mapToDouble(slot -> 7 * slot % HYDROS < known ? random.nextGaussian() : Double.NaN)
                .toArray();
        double[] scale = random.doubles(HYDROS, 0, 1.5).toArray();
        HydroGroup thin = group(FactorForm.THIN);
        HydroGroup full = group(FactorForm.FULL);

        assertThat(Conditioning.shifts(List.of(thin), noise))
                .containsExactly(Conditioning.shifts(List.of(full), noise), within(1e-12));
        assertThat(Conditioning.scales(List.of(thin), noise, scale))
                .containsExactly(Conditioning.scales(List.of(full), noise, scale), within(1e-12));
        HydroGroup.PairSums sums =
                thin.where(slot -> !Double.isNaN(noise[slot])).pairSums();
        HydroGroup.PairSums expected =
                full.where(slot -> !Double.isNaN(noise[slot])).pairSums();
        assertThat(sums.correlations()).isCloseTo(expected.correlations(), within(1e-10));
        assertThat(sums.squares()).isCloseTo(expected.squares(), within(1e-10));
    }
}
