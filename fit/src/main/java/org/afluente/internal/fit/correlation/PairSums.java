package org.afluente.internal.fit.correlation;

import java.util.Arrays;
import org.afluente.internal.fit.equations.Autocorrelation;

/** The sums behind the Pearson correlation of every pair of series, over the dates that both have. */
final class PairSums {
    private final int size;

    /** Entry [i][j] sums, over the dates shared by i and j: 1, xᵢ, xᵢ², and (for j ≤ i) xᵢ·xⱼ. */
    private final int[][] count;

    private final double[][] sum;
    private final double[][] squares;
    private final double[][] products;

    PairSums(int size) {
        this.size = size;
        count = new int[size][size];
        sum = new double[size][size];
        squares = new double[size][size];
        products = new double[size][size];
    }

    /** Over entries first, first + step, … of each series. */
    static PairSums of(double[][] series, int first, int step) {
        PairSums sums = new PairSums(series.length);
        int size = sums.size;
        double[] row = new double[size];
        int[] absent = new int[size];
        for (int date = first; date < series[0].length; date += step) {
            int absences = 0;
            for (int i = 0; i < size; i++) {
                row[i] = series[i][date];
                if (Double.isNaN(row[i])) {
                    absent[absences++] = i;
                    row[i] = 0;
                }
            }
            for (int i = 0; i < size; i++) {
                if (!Double.isNaN(series[i][date])) {
                    sums.addDate(i, row, absent, absences);
                }
            }
        }
        sums.addOwnTotals();
        return sums;
    }

    /** Adds a date to the totals of i, and subtracts it for each series that lacks it. */
    private void addDate(int i, double[] row, int[] absent, int absences) {
        double x = row[i];
        double[] target = products[i];
        for (int j = 0; j <= i; j++) {
            target[j] += x * row[j];
        }
        count[i][i]++;
        sum[i][i] += x;
        squares[i][i] += x * x;
        for (int k = 0; k < absences; k++) {
            count[i][absent[k]]--;
            sum[i][absent[k]] -= x;
            squares[i][absent[k]] -= x * x;
        }
    }

    private void addOwnTotals() {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                if (j != i) {
                    count[i][j] += count[i][i];
                    sum[i][j] += sum[i][i];
                    squares[i][j] += squares[i][i];
                }
            }
        }
    }

    void add(PairSums other) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                count[i][j] += other.count[i][j];
                sum[i][j] += other.sum[i][j];
                squares[i][j] += other.squares[i][j];
                products[i][j] += other.products[i][j];
            }
        }
    }

    int sharedDates(int i, int j) {
        return count[i][j];
    }

    int fewestSharedDates() {
        return Arrays.stream(count).flatMapToInt(Arrays::stream).min().orElse(0);
    }

    double[][] correlation() {
        double[][] matrix = new double[size][size];
        for (int i = 0; i < size; i++) {
            matrix[i][i] = 1;
            for (int j = 0; j < i; j++) {
                double spread = Math.sqrt(scatter(i, j) * scatter(j, i));
                double covariance = products[i][j] - sum[i][j] * sum[j][i] / count[i][j];
                matrix[i][j] = count[i][j] >= 2 && spread > 0 ? Autocorrelation.clamp(covariance / spread) : 0;
                matrix[j][i] = matrix[i][j];
            }
        }
        return matrix;
    }

    /** Σ(xᵢ − mean)² over the shared dates; 0 where it is only rounding. */
    private double scatter(int i, int j) {
        double scatter = squares[i][j] - sum[i][j] * sum[i][j] / count[i][j];
        return exceedsRounding(scatter, squares[i][i], count[i][j]) ? scatter : 0;
    }

    /** Whether a series varies, given its Σ(x − mean)² and its Σx². */
    static boolean exceedsRounding(double scatter, double squares, int count) {
        return scatter > Math.max(1e-13 * squares, Autocorrelation.EPSILON * Autocorrelation.EPSILON * count);
    }
}
