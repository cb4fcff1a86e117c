package org.afluente.internal.fit.equations;

import org.jspecify.annotations.Nullable;

/** Gaussian elimination with partial pivoting. Ours, because the orders fitted depend on its pivot limit. */
final class LinearSystem {
    private LinearSystem() {}

    /** Null where a pivot is below machine epsilon. Overwrites {@code matrix}. */
    static double @Nullable [] solve(double[][] matrix, double[] rightSide) {
        int size = rightSide.length;
        double[] x = rightSide.clone();
        for (int column = 0; column < size; column++) {
            int pivot = column;
            for (int row = column + 1; row < size; row++) {
                pivot = Math.abs(matrix[row][column]) > Math.abs(matrix[pivot][column]) ? row : pivot;
            }
            double[] pivotRow = matrix[pivot];
            double pivotValue = x[pivot];
            if (Math.abs(pivotRow[column]) < Autocorrelation.EPSILON) {
                return null;
            }
            matrix[pivot] = matrix[column];
            matrix[column] = pivotRow;
            x[pivot] = x[column];
            x[column] = pivotValue;
            for (int row = column + 1; row < size; row++) {
                double factor = matrix[row][column] / pivotRow[column];
                for (int k = column + 1; k < size; k++) {
                    matrix[row][k] -= factor * pivotRow[k];
                }
                x[row] -= factor * pivotValue;
            }
        }
        for (int row = size - 1; row >= 0; row--) {
            for (int k = row + 1; k < size; k++) {
                x[row] -= matrix[row][k] * x[k];
            }
            x[row] /= matrix[row][row];
        }
        return x;
    }
}
