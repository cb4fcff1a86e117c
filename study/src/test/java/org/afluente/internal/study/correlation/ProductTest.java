package org.afluente.internal.study.correlation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProductTest {
    private static double[][] random(Random random, int rows, int size) {
        return Stream.generate(() -> random.doubles(size, -1, 1).toArray())
                .limit(rows)
                .toArray(double[][]::new);
    }

    @Test
    void theVectorApiLoadsWhereTheStartScriptsFlagIsSet() {
        assertThat(TileWarmUp.PLAIN
                        .load(new double[32][32])
                        .orElseThrow()
                        .getClass()
                        .getSimpleName())
                .isEqualTo("PlainTiles");
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1, false",
        "3, 3, false",
        "32, 32, false",
        "33, 33, false",
        "155, 155, false",
        "160, 160, false",
        "259, 259, false",
        "4, 91, true",
        "37, 1, true",
        "600, 91, true"
    })
    void everyProductGivesTheBitsOfThePlainSum(int rows, int width, boolean fuses) {
        Random random = new Random(rows);
        double[][] columns = random(random, width, rows);
        double[][] in = random(random, 7, width);
        if (fuses) {
            Arrays.stream(columns).forEach(ExactTerms::shortenFactor);
            Arrays.stream(in).forEach(normals -> ExactTerms.shortenNormals(normals, width));
        }
        double[][] expected = new double[7][rows];
        for (int vector = 0; vector < 7; vector++) {
            for (int i = 0; i < rows; i++) {
                for (int j = 0; j < width; j++) {
                    expected[vector][i] += columns[j][i] * in[vector][j];
                }
            }
        }

        TileWarmUp tiles = fuses ? TileWarmUp.FUSED : TileWarmUp.PLAIN;
        ProductChooser chooser = new ProductChooser(columns, tiles);
        chooser.expect(Long.MAX_VALUE);
        Product tiled = rows < 32 ? chooser : tiles.load(columns).orElseThrow();
        for (Product product : List.of(new ColumnProduct(columns), tiled, chooser)) {
            double[][] out = random(random, 7, rows);
            // Often enough for the JIT to replace the interpreted code.
            for (int repeat = 0; repeat < 300; repeat++) {
                product.multiply(in, out, 7);
            }
            assertThat(out).isDeepEqualTo(expected);
        }
    }

    @Test
    void shortenedTermsAreNearTheWholeOnesAndMultiplyExactly() {
        double[][] whole = random(new Random(1), 2, 5_000);
        double[] factor = whole[0].clone();
        double[] normals = whole[1].clone();
        ExactTerms.shortenFactor(factor);
        ExactTerms.shortenNormals(normals, normals.length);

        assertThat(factor).containsExactly(whole[0], within(0x1p-34));
        assertThat(normals).containsExactly(whole[1], within(0x1p-21));
        for (int i = 0; i < factor.length; i++) {
            assertThat(new BigDecimal(factor[i] * normals[i]))
                    .isEqualByComparingTo(new BigDecimal(factor[i]).multiply(new BigDecimal(normals[i])));
        }
    }
}
