package org.afluente.internal.edition;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.EntityModel;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Hydros of one correlation group. {@code members} gives each one's row in the group, and {@code slots} its slot. */
public record HydroGroup(Correlation.Group whole, int[] members, int[] slots) {
    /** Over every pair of different hydros, in both orders. */
    record PairSums(double correlations, double squares) {}

    /** The groups that a stage uses, with those of their members that are among {@code hydros}, loads and sources too. */
    public static List<HydroGroup> at(Stage stage, Correlation correlation, List<EntityModel> hydros) {
        int profile = correlation.profileIndex(stage.id());
        if (profile < 0) {
            return List.of();
        }
        Map<Correlation.Member, Integer> slotOf = hydros.stream()
                .collect(Collectors.toMap(hydro -> Correlation.Member.of(hydro.entity()), EntityModel::slot));
        return correlation.profiles().get(profile).groups().stream()
                .map(group -> {
                    int[] slots = group.members().stream()
                            .mapToInt(member -> slotOf.getOrDefault(member, EntityModel.NO_SLOT))
                            .toArray();
                    return new HydroGroup(
                                    group, IntStream.range(0, slots.length).toArray(), slots)
                            .where(slot -> slot != EntityModel.NO_SLOT);
                })
                .toList();
    }

    HydroGroup where(IntPredicate slot) {
        int[] kept = IntStream.range(0, size())
                .filter(index -> slot.test(slots[index]))
                .toArray();
        return new HydroGroup(
                whole,
                Arrays.stream(kept).map(index -> members[index]).toArray(),
                Arrays.stream(kept).map(index -> slots[index]).toArray());
    }

    int size() {
        return slots.length;
    }

    /** Between one of these hydros and one of another part of the same group. */
    double correlation(int index, HydroGroup other, int otherIndex) {
        return whole.between(members[index], other.members[otherIndex]);
    }

    /** Whether these hydros outnumber a thin factor's dimensions, so that working in those costs less than in pairs. */
    boolean exceedsDimensions() {
        return whole.isThin() && whole.width() > 0 && size() > whole.width();
    }

    /** These hydros' rows of a thin factor. */
    DMatrixRMaj factor() {
        return new DMatrixRMaj(
                Arrays.stream(members).mapToObj(member -> whole.rows()[member]).toArray(double[][]::new));
    }

    double[] ownVariances() {
        return Arrays.stream(members).mapToDouble(whole::ownVariance).toArray();
    }

    PairSums pairSums() {
        double correlations = 0;
        double squares = 0;
        if (exceedsDimensions()) {
            // For R = A·Aᵀ the entries sum to |Aᵀ·1|², and their squares to those of Aᵀ·A. The diagonal is taken off.
            DMatrixRMaj factor = factor();
            correlations = sumOfSquares(CommonOps_DDRM.sumCols(factor, null).data);
            squares = sumOfSquares(CommonOps_DDRM.multTransA(factor, factor, null).data);
            for (double own : ownVariances()) {
                correlations -= 1 - own;
                squares -= (1 - own) * (1 - own);
            }
        } else {
            for (int row = 0; row < size(); row++) {
                for (int column = 0; column < row; column++) {
                    double correlation = correlation(row, this, column);
                    correlations += 2 * correlation;
                    squares += 2 * correlation * correlation;
                }
            }
        }
        return new PairSums(correlations, squares);
    }

    private static double sumOfSquares(double[] values) {
        return Vectors.dot(values, values);
    }
}
