package org.afluente.internal.fit.equations;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.afluente.internal.model.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Minimises ½·wᵀHw − gᵀw over w ≥ 0 and Σw ≤ cap, for a positive definite H, by the primal active-set method. Ours,
 * because published numbers depend on its every bit, and interior-point solvers give no exact zeros.
 */
final class CappedLeastSquares {
    private static final double SLOPE_TOLERANCE = 1e-13;
    private static final int STEPS_PER_WEIGHT = 50;

    private final double[][] hessian;
    private final double[] gradient;
    private final double cap;
    private final int size;
    private final double[] weights;

    /** Which constraints are let go: each weight's bound at zero, then the cap. */
    private final boolean[] slack;

    private CappedLeastSquares(double[][] hessian, double[] gradient, double cap) {
        size = gradient.length;
        // The linear solver's pivot limit is absolute, so the problem is scaled to entries of at most 1.
        double largest = IntStream.range(0, size)
                .mapToDouble(index -> hessian[index][index])
                .max()
                .orElse(1);
        this.hessian = Arrays.stream(hessian).map(row -> divided(row, largest)).toArray(double[][]::new);
        this.gradient = divided(gradient, largest);
        this.cap = cap;
        weights = new double[size];
        slack = new boolean[size + 1];
        slack[size] = true;
    }

    static double[] solve(double[][] hessian, double[] gradient, double cap) {
        CappedLeastSquares problem = new CappedLeastSquares(hessian, gradient, cap);
        // Every step is feasible and no worse than the last, so it is safe to stop if rounding makes them cycle.
        int steps = STEPS_PER_WEIGHT * problem.size;
        while (steps > 0 && problem.step()) {
            steps--;
        }
        return problem.weights;
    }

    /** Returns whether there is more to gain. */
    private boolean step() {
        int[] free = IntStream.range(0, size).filter(index -> slack[index]).toArray();
        double[] target = minimumOver(free);
        if (target == null) {
            return false;
        }
        return !moveTowards(free, target) || releaseOne(slack[size] ? 0 : target[free.length]);
    }

    /** The free weights, then the cap's multiplier if it binds. Null where they are collinear to the last bit. */
    private double @Nullable [] minimumOver(int[] free) {
        int unknowns = free.length + (slack[size] ? 0 : 1);
        double[][] matrix = new double[unknowns][unknowns];
        double[] rightSide = new double[unknowns];
        for (int row = 0; row < free.length; row++) {
            for (int column = 0; column < free.length; column++) {
                matrix[row][column] = hessian[free[row]][free[column]];
            }
            rightSide[row] = gradient[free[row]];
            if (!slack[size]) {
                matrix[row][free.length] = 1;
                matrix[free.length][row] = 1;
                rightSide[free.length] = cap;
            }
        }
        return LinearSystem.solve(matrix, rightSide);
    }

    /** Returns whether it got there; if not, the constraint in the way now binds. */
    private boolean moveTowards(int[] free, double[] target) {
        double share = 1;
        int blocking = -1;
        double sum = 0;
        double targetSum = 0;
        for (int index = 0; index < free.length; index++) {
            double weight = weights[free[index]];
            sum += weight;
            targetSum += target[index];
            if (target[index] < 0 && weight / (weight - target[index]) < share) {
                share = weight / (weight - target[index]);
                blocking = free[index];
            }
        }
        if (slack[size] && targetSum > Math.max(cap, sum) && (cap - sum) / (targetSum - sum) < share) {
            share = Math.max(0, (cap - sum) / (targetSum - sum));
            blocking = size;
        }
        for (int index = 0; index < free.length; index++) {
            double moved = (1 - share) * weights[free[index]] + share * target[index];
            weights[free[index]] = free[index] == blocking ? 0 : Math.max(0, moved);
        }
        if (blocking >= 0) {
            slack[blocking] = false;
        }
        return blocking < 0;
    }

    /** Lets go of the constraint with the most negative multiplier; returns false at the minimum, where none is. */
    private boolean releaseOne(double capMultiplier) {
        double lowest =
                -SLOPE_TOLERANCE * Arrays.stream(gradient).map(Math::abs).max().orElse(0);
        int released = -1;
        for (int index = 0; index <= size; index++) {
            double multiplier =
                    capMultiplier + (index == size ? 0 : Vectors.dot(hessian[index], weights) - gradient[index]);
            if (!slack[index] && multiplier < lowest) {
                lowest = multiplier;
                released = index;
            }
        }
        if (released >= 0) {
            slack[released] = true;
        }
        return released >= 0;
    }

    private static double[] divided(double[] values, double divisor) {
        return Arrays.stream(values).map(value -> value / divisor).toArray();
    }
}
