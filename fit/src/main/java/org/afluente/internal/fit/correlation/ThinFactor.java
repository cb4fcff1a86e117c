package org.afluente.internal.fit.correlation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.afluente.internal.model.Vectors;

/**
 * Series that are centred and scaled to length 1, so that the dot product of two is their Pearson correlation. A gap
 * counts as 0, and a constant series is all 0.
 *
 * @param rows by series, and then by the dates that any of them has
 * @param counts how many of those dates each series has
 */
record ThinFactor(double[][] rows, int[] counts) {
    /** Over entries first, first + step, … of each series. */
    static ThinFactor of(double[][] series, int first, int step) {
        int[] dates = IntStream.iterate(first, date -> date < series[0].length, date -> date + step)
                .filter(date -> Arrays.stream(series).anyMatch(values -> !Double.isNaN(values[date])))
                .toArray();
        ThinFactor factor = new ThinFactor(new double[series.length][dates.length], new int[series.length]);
        Arrays.setAll(factor.counts, index -> standardise(series[index], dates, factor.rows[index]));
        return factor;
    }

    /** Of the dates, or 1 for a constant series, which has no correlation to lose by its gaps. */
    double share(int series) {
        return Arrays.stream(rows[series]).allMatch(value -> value == 0)
                ? 1
                : (double) counts[series] / rows[series].length;
    }

    /** Fills {@code row}, and returns how many of the dates have a value. */
    private static int standardise(double[] values, int[] dates, double[] row) {
        int count = 0;
        double sum = 0;
        double squares = 0;
        for (int date : dates) {
            if (!Double.isNaN(values[date])) {
                count++;
                sum += values[date];
                squares += values[date] * values[date];
            }
        }
        for (int index = 0; index < row.length; index++) {
            row[index] = Double.isNaN(values[dates[index]]) ? 0 : values[dates[index]] - sum / count;
        }
        double scatter = Vectors.dot(row, row);
        double length = Math.sqrt(scatter);
        boolean varies = PairSums.exceedsRounding(scatter, squares, count);
        Arrays.setAll(row, index -> varies ? row[index] / length : 0);
        return count;
    }
}
