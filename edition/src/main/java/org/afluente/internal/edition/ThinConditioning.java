package org.afluente.internal.edition;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * {@link Conditioning} in a thin factor's dimensions, where no matrix has a hydro on both sides. With A and B the rows of
 * the known hydros and of the others, R[F,F] + λI = A·Aᵀ + D for a diagonal D, and R[O,F] = B·Aᵀ. By Woodbury's identity
 * the gain is then K = B·G, with G = (I + Aᵀ·D⁻¹·A)⁻¹ · Aᵀ·D⁻¹.
 */
final class ThinConditioning {
    private final DMatrixRMaj known;
    private final DMatrixRMaj others;
    private final double[] diagonal;
    private final DMatrixRMaj gain;

    ThinConditioning(HydroGroup knownHydros, HydroGroup otherHydros, double lambda) {
        known = knownHydros.factor();
        others = otherHydros.factor();
        diagonal = Arrays.stream(knownHydros.ownVariances())
                .map(own -> own + lambda)
                .toArray();
        DMatrixRMaj weighted = CommonOps_DDRM.transpose(known, null);
        CommonOps_DDRM.divideCols(weighted, diagonal);
        DMatrixRMaj inner = CommonOps_DDRM.identity(known.numCols);
        CommonOps_DDRM.multAdd(weighted, known, inner);
        // Its eigenvalues are at least 1, so the inverse exists.
        CommonOps_DDRM.invert(inner);
        gain = CommonOps_DDRM.mult(inner, weighted, null);
    }

    /** K·m, for each of the others. */
    double[] shifts(double[] noise) {
        return CommonOps_DDRM.mult(others, CommonOps_DDRM.mult(gain, new DMatrixRMaj(noise), null), null).data;
    }

    /** The diagonal of K·S·(A·Aᵀ + D)·S·Kᵀ − K·A·Bᵀ, for each of the others. */
    double[] varianceChanges(double[] scale) {
        DMatrixRMaj scaled = gain.copy();
        CommonOps_DDRM.multCols(scaled, scale);
        DMatrixRMaj through = CommonOps_DDRM.mult(scaled, known, null);
        DMatrixRMaj inner = CommonOps_DDRM.multTransB(through, through, null);
        DMatrixRMaj own = scaled.copy();
        CommonOps_DDRM.multCols(own, diagonal);
        CommonOps_DDRM.multAddTransB(own, scaled, inner);
        CommonOps_DDRM.multAdd(-1, gain, known, inner);
        DMatrixRMaj changes = CommonOps_DDRM.mult(others, inner, null);
        CommonOps_DDRM.elementMult(changes, others);
        return CommonOps_DDRM.sumRows(changes, null).data;
    }
}
