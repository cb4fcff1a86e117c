package org.afluente.internal.report.comparison;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * Correlation between the plants' standardised inflows, by season or by year.
 *
 * @param plants the indices of the plants that the matrices cover, ascending
 * @param generated the mean over the synthetic records
 * @param scatter the standard deviation over them
 * @param average the mean over all pairs, in each synthetic record
 */
public record SpatialCorrelation(
        int[] plants, double[][] record, double[][] generated, double[][] scatter, Sample average) {
    /** Beyond this, a heat map has less than two pixels a cell. */
    static final int MAX_PLANTS = 250;

    private static final int MIN_PAIRS = 3;
    private static final double MATERIAL_SHORTFALL = 0.05;
    private static final double SHORTFALL_DEVIATIONS = 3;

    /** The plants with the most water. */
    static int[] choose(double[][] seasonalMeans) {
        return IntStream.range(0, seasonalMeans.length)
                .boxed()
                .sorted(Comparator.comparingDouble(plant -> -Sample.meanOf(seasonalMeans[plant])))
                .limit(MAX_PLANTS)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
    }

    public static SpatialCorrelation of(int[] plants, double[][] record, List<double[][]> synthetic) {
        double[][] generated = new double[plants.length][plants.length];
        double[][] scatter = new double[plants.length][plants.length];
        double[] values = new double[synthetic.size()];
        for (int row = 0; row < plants.length; row++) {
            for (int column = 0; column <= row; column++) {
                for (int index = 0; index < values.length; index++) {
                    values[index] = synthetic.get(index)[row][column];
                }
                Sample sample = new Sample(values);
                generated[row][column] = generated[column][row] = sample.mean();
                scatter[row][column] = scatter[column][row] = sample.std();
            }
        }
        Sample average = new Sample(synthetic.stream()
                .mapToDouble(matrix -> overPairs(plants.length, (row, column) -> matrix[row][column]))
                .toArray());
        return new SpatialCorrelation(plants, record, generated, scatter, average);
    }

    public static double[][] matrix(double[][] scores, int[] plants) {
        double[][] matrix = new double[plants.length][plants.length];
        for (int row = 0; row < plants.length; row++) {
            for (int column = 0; column <= row; column++) {
                matrix[row][column] = matrix[column][row] = between(scores[plants[row]], scores[plants[column]]);
            }
        }
        return matrix;
    }

    /** The mean absolute difference between the two matrices, off their diagonal. */
    public double meanGap() {
        return overPairs(plants.length, (row, column) -> Math.abs(record[row][column] - generated[row][column]));
    }

    /** Whether the average pair moves together less than on record, beyond chance and by enough to matter. */
    public boolean isTooWeak() {
        double shortfall = overPairs(plants.length, (row, column) -> record[row][column] - generated[row][column]);
        return shortfall > Math.max(MATERIAL_SHORTFALL, SHORTFALL_DEVIATIONS * average.std());
    }

    private static double overPairs(int plants, ToDoubleBiFunction<Integer, Integer> figure) {
        return Sample.meanOf(IntStream.range(0, plants)
                .boxed()
                .flatMapToDouble(
                        row -> IntStream.range(0, row).mapToDouble(column -> figure.applyAsDouble(row, column)))
                .toArray());
    }

    /** Over the periods that both have. */
    private static double between(double[] one, double[] other) {
        double products = 0;
        double squaresOfOne = 0;
        double squaresOfOther = 0;
        int pairs = 0;
        for (int index = 0; index < one.length; index++) {
            double product = one[index] * other[index];
            if (!Double.isNaN(product)) {
                products += product;
                squaresOfOne += one[index] * one[index];
                squaresOfOther += other[index] * other[index];
                pairs++;
            }
        }
        return pairs < MIN_PAIRS ? Double.NaN : products / Math.sqrt(squaresOfOne * squaresOfOther);
    }
}
