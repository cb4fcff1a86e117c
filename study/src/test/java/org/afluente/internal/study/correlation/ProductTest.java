package org.afluente.internal.study.correlation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProductTest {
    private static double[][] random(Random random, int rows, int size) {
        return Stream.generate(() -> random.doubles(size, -1, 1).toArray())
                .limit(rows)
                .toArray(double[][]::new);
    }

    @Test
    void theVectorApiLoadsWhereTheStartScriptsFlagIsSet() {
        assertThat(TileWarmUp.load(new double[16][16]).orElseThrow().getClass().getSimpleName())
                .isEqualTo("TiledProduct");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 16, 17, 155, 160, 259})
    void everyProductGivesTheBitsOfThePlainSum(int size) {
        Random random = new Random(size);
        double[][] columns = random(random, size, size);
        double[][] in = random(random, 8, size);
        double[][] expected = new double[7][size];
        for (int vector = 0; vector < 7; vector++) {
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    expected[vector][i] += columns[j][i] * in[vector][j];
                }
            }
        }

        ProductChooser chooser = new ProductChooser(columns);
        chooser.expect(Long.MAX_VALUE);
        Product tiled = size < 16 ? chooser : TileWarmUp.load(columns).orElseThrow();
        for (Product product : List.of(new ColumnProduct(columns), tiled, chooser)) {
            double[][] out = random(random, 8, size);
            // Often enough for the JIT to replace the interpreted code.
            for (int repeat = 0; repeat < 300; repeat++) {
                product.multiply(in, out, 7);
            }
            assertThat(Arrays.copyOf(out, 7)).isDeepEqualTo(expected);
        }
    }
}
