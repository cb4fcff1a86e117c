package org.afluente.internal.study.correlation;

import java.util.Arrays;
import java.util.Optional;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.input.Correlation;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/**
 * The factor of one correlation group.
 *
 * @param slots each member's place in the noise vector
 * @param variances of each member's noise: 1, or more where negative eigenvalues were clipped
 * @param ownDeviations of the noise that each member takes besides its share of the product
 */
record GroupFactor(
        String name,
        Correlation.Group group,
        ProductChooser product,
        int[] slots,
        double[] variances,
        double[] ownDeviations,
        double smallestEigenvalue) {
    /** {@code kept} are the members that have a slot. Empty for an identity, which leaves the noise untouched. */
    static Optional<GroupFactor> of(String name, Correlation.Group group, int[] kept, int[] slots) {
        return group.isThin() ? thin(name, group, kept, slots) : full(name, group, kept, slots);
    }

    private static Optional<GroupFactor> full(String name, Correlation.Group group, int[] kept, int[] slots) {
        double[][] matrix = new double[kept.length][kept.length];
        for (int i = 0; i < kept.length; i++) {
            for (int j = 0; j < kept.length; j++) {
                matrix[i][j] = group.between(kept[i], kept[j]);
            }
        }
        if (kept.length == 0 || MatrixFeatures_DDRM.isIdentity(new DMatrixRMaj(matrix), 0)) {
            return Optional.empty();
        }
        SpectralFactor root = SpectralFactor.of(matrix);
        double[] variances = Arrays.stream(root.columns())
                .mapToDouble(column -> Vectors.dot(column, column))
                .toArray();
        return Optional.of(new GroupFactor(
                name,
                group,
                new ProductChooser(root.columns(), TileWarmUp.PLAIN),
                slots,
                variances,
                new double[kept.length],
                root.smallestEigenvalue()));
    }

    private static Optional<GroupFactor> thin(String name, Correlation.Group group, int[] kept, int[] slots) {
        double[] own = Arrays.stream(kept)
                .mapToDouble(member -> Math.sqrt(group.ownVariance(member)))
                .toArray();
        if (Arrays.stream(own).allMatch(deviation -> deviation == 1)) {
            return Optional.empty();
        }
        double[][] columns = new double[group.width()][kept.length];
        for (int i = 0; i < kept.length; i++) {
            for (int j = 0; j < columns.length; j++) {
                columns[j][i] = group.rows()[kept[i]][j];
            }
        }
        Arrays.stream(columns).forEach(ExactTerms::shortenFactor);
        double[] variances = new double[kept.length];
        Arrays.fill(variances, 1);
        return Optional.of(
                new GroupFactor(name, group, new ProductChooser(columns, TileWarmUp.FUSED), slots, variances, own, 0));
    }
}
