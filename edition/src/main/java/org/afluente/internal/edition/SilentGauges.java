package org.afluente.internal.edition;

import java.util.List;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** What the hydros that were measured say about the noise of those that were not. */
final class SilentGauges {
    /** With this many known hydros, the matrix is shrunk by half of the identity. */
    private static final double SHRINKAGE_HYDROS = 20;

    private SilentGauges() {}

    /**
     * The expected noise of the silent, m[O] = C[O,F] · C[F,F]⁻¹ · clamp(m[F]), where C = (R + λI) / (1 + λ). Without λ a
     * singular matrix, as long records of many plants give, would turn small departures into wild estimates.
     *
     * @param noise by slot, NaN for a silent hydro
     * @return by slot, and 0 but for the silent hydros of groups with a known one
     */
    static double[] shifts(List<HydroGroup> groups, double[] noise) {
        double[] shifts = new double[noise.length];
        for (HydroGroup group : groups) {
            HydroGroup known = group.where(slot -> !Double.isNaN(noise[slot]));
            HydroGroup silent = group.where(slot -> Double.isNaN(noise[slot]));
            if (known.size() > 0 && silent.size() > 0) {
                double[] weights = weights(known, noise);
                for (int other = 0; other < silent.size(); other++) {
                    for (int index = 0; index < weights.length; index++) {
                        shifts[silent.slots()[other]] += silent.correlation(other, known, index) * weights[index];
                    }
                }
            }
        }
        return shifts;
    }

    /** (R[F,F] + λI)⁻¹ · clamp(m[F]); the two factors 1 + λ cancel. */
    private static double[] weights(HydroGroup known, double[] noise) {
        int size = known.size();
        DMatrixRMaj matrix = new DMatrixRMaj(size, size);
        DMatrixRMaj clamped = new DMatrixRMaj(size, 1);
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                matrix.set(row, column, known.correlation(row, known, column));
            }
            matrix.add(row, row, size / (size + SHRINKAGE_HYDROS));
            clamped.set(
                    row,
                    Math.max(-NoiseStatistics.EXTREME, Math.min(NoiseStatistics.EXTREME, noise[known.slots()[row]])));
        }
        DMatrixRMaj weights = new DMatrixRMaj(size, 1);
        if (!CommonOps_DDRM.solve(matrix, clamped, weights)) {
            throw new InputException(
                    CaseFile.CORRELATION.stem(),
                    "a matrix is too far from a correlation to estimate a silent gauge by",
                    "Give a positive semidefinite one.");
        }
        return weights.data;
    }
}
