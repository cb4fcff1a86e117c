package org.afluente.internal.edition;

import java.util.Arrays;
import java.util.List;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** What the slots whose noise is known, by measurement or by forecast, say about the noise of the others. */
public final class Conditioning {
    /** With this many known hydros, the matrix is shrunk by half of the identity. */
    private static final double SHRINKAGE_HYDROS = 20;

    private Conditioning() {}

    /** The noise of an inflow. One that no noise gives counts as an extreme on its side. */
    public static double noiseOf(Dynamics dynamics, int position, double value, double[] state) {
        double noise = dynamics.invert(EntityClass.INFLOW, position, value, state);
        return Double.isNaN(noise)
                ? NoiseStatistics.EXTREME * Math.signum(value - dynamics.predict(position, state))
                : noise;
    }

    /** Ends a sentence on a value for which {@link #noiseOf} has only a stand-in, though its stage has noise. */
    public static String withoutNoise(Dynamics dynamics) {
        return "that " + dynamics.noiseTerm().law().label() + " noise cannot give where a positive inflow is expected,"
                + " so it counts as a noise of " + Math.round(-NoiseStatistics.EXTREME);
    }

    /**
     * The expected noise of the others, m[O] = C[O,F] · C[F,F]⁻¹ · clamp(m[F]), where C = (R + λI) / (1 + λ). Without λ a
     * singular matrix, as long records of many plants give, would turn small departures into wild estimates.
     *
     * @param noise by slot, NaN where it is not known
     * @return by slot, and 0 but for the other slots of groups with a known one
     */
    public static double[] shifts(List<HydroGroup> groups, double[] noise) {
        double[] shifts = new double[noise.length];
        for (HydroGroup group : groups) {
            HydroGroup known = group.where(slot -> !Double.isNaN(noise[slot]));
            HydroGroup others = group.where(slot -> Double.isNaN(noise[slot]));
            if (known.size() > 0 && others.size() > 0) {
                double[] clamped = Arrays.stream(known.slots())
                        .mapToDouble(slot ->
                                Math.max(-NoiseStatistics.EXTREME, Math.min(NoiseStatistics.EXTREME, noise[slot])))
                        .toArray();
                double[] expected = known.exceedsDimensions()
                        ? new ThinConditioning(known, others, lambda(known)).shifts(clamped)
                        : shifts(known, others, clamped);
                for (int other = 0; other < others.size(); other++) {
                    shifts[others.slots()[other]] = expected[other];
                }
            }
        }
        return shifts;
    }

    /**
     * The deviation of the others' noise: s[O]² is the diagonal of I − K·C[F,O] + K·S·C[F,F]·S·Kᵀ, with K = C[O,F] · C[F,F]⁻¹.
     *
     * @param scale by slot, the deviation S of the {@code noise} that is known
     * @return by slot, and 1 but for the other slots of groups with a known one
     */
    public static double[] scales(List<HydroGroup> groups, double[] noise, double[] scale) {
        double[] scales = new double[noise.length];
        Arrays.fill(scales, 1);
        for (HydroGroup group : groups) {
            HydroGroup known = group.where(slot -> !Double.isNaN(noise[slot]));
            HydroGroup others = group.where(slot -> Double.isNaN(noise[slot]));
            if (known.size() > 0 && others.size() > 0) {
                double[] given = Arrays.stream(known.slots())
                        .mapToDouble(slot -> scale[slot])
                        .toArray();
                double[] changes = known.exceedsDimensions()
                        ? new ThinConditioning(known, others, lambda(known)).varianceChanges(given)
                        : varianceChanges(known, others, given);
                for (int other = 0; other < others.size(); other++) {
                    scales[others.slots()[other]] = Math.sqrt(Math.max(0, 1 + changes[other] / (1 + lambda(known))));
                }
            }
        }
        return scales;
    }

    /** R[O,F] · (R[F,F] + λI)⁻¹ · m[F]; the two factors 1 + λ cancel. */
    private static double[] shifts(HydroGroup known, HydroGroup others, double[] noise) {
        double[] weights = solve(shrunk(known), new DMatrixRMaj(noise)).data;
        double[] shifts = new double[others.size()];
        for (int other = 0; other < shifts.length; other++) {
            for (int index = 0; index < weights.length; index++) {
                shifts[other] += others.correlation(other, known, index) * weights[index];
            }
        }
        return shifts;
    }

    /** Times 1 + λ. */
    private static double[] varianceChanges(HydroGroup known, HydroGroup others, double[] scale) {
        DMatrixRMaj shrunk = shrunk(known);
        DMatrixRMaj cross = matrix(known, others);
        DMatrixRMaj gains = solve(shrunk, cross);
        DMatrixRMaj scaled = gains.copy();
        CommonOps_DDRM.multRows(scale, scaled);
        DMatrixRMaj carried = CommonOps_DDRM.mult(shrunk, scaled, null);
        double[] changes = new double[others.size()];
        for (int other = 0; other < changes.length; other++) {
            for (int row = 0; row < known.size(); row++) {
                changes[other] += scaled.get(row, other) * carried.get(row, other)
                        - gains.get(row, other) * cross.get(row, other);
            }
        }
        return changes;
    }

    private static double lambda(HydroGroup known) {
        return known.size() / (known.size() + SHRINKAGE_HYDROS);
    }

    /** R[F,F] + λI. */
    private static DMatrixRMaj shrunk(HydroGroup known) {
        DMatrixRMaj matrix = matrix(known, known);
        for (int row = 0; row < known.size(); row++) {
            matrix.add(row, row, lambda(known));
        }
        return matrix;
    }

    private static DMatrixRMaj matrix(HydroGroup rows, HydroGroup columns) {
        DMatrixRMaj matrix = new DMatrixRMaj(rows.size(), columns.size());
        for (int row = 0; row < rows.size(); row++) {
            for (int column = 0; column < columns.size(); column++) {
                matrix.set(row, column, rows.correlation(row, columns, column));
            }
        }
        return matrix;
    }

    private static DMatrixRMaj solve(DMatrixRMaj matrix, DMatrixRMaj right) {
        DMatrixRMaj solution = right.createLike();
        if (!CommonOps_DDRM.solve(matrix, right, solution)) {
            throw new InputException(
                    CaseFile.CORRELATION.stem(),
                    "a matrix is too far from a correlation to estimate one hydro from another",
                    "Give a positive semidefinite one.");
        }
        return solution;
    }
}
