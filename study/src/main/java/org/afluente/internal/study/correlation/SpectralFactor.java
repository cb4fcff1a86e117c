package org.afluente.internal.study.correlation;

import java.util.Objects;
import org.afluente.internal.model.FailureException;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * D = V·diag(√max(0, λ))·Vᵀ, the symmetric root of a correlation matrix, which may be singular or indefinite.
 *
 * @param columns of D; separate arrays, because the JIT vectorises only loops whose arrays share one index
 */
public record SpectralFactor(double[][] columns, double smallestEigenvalue) {
    public static SpectralFactor of(double[][] matrix) {
        int size = matrix.length;
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
        if (!eigen.decompose(new DMatrixRMaj(matrix))) {
            throw new FailureException(
                    "The eigenvalues of a correlation matrix of " + size + " entities did not converge.");
        }
        double[][] columns = new double[size][size];
        double smallest = Double.POSITIVE_INFINITY;
        for (int index = 0; index < size; index++) {
            double eigenvalue = eigen.getEigenvalue(index).real;
            smallest = Math.min(smallest, eigenvalue);
            if (eigenvalue > 0) {
                addOuterProduct(
                        Math.sqrt(eigenvalue), Objects.requireNonNull(eigen.getEigenVector(index)).data, columns);
            }
        }
        return new SpectralFactor(columns, smallest);
    }

    private static void addOuterProduct(double weight, double[] vector, double[][] columns) {
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            double scale = weight * vector[j];
            for (int i = 0; i < column.length; i++) {
                column[i] += scale * vector[i];
            }
        }
    }
}
