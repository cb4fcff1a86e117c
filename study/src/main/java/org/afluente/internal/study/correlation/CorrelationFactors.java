package org.afluente.internal.study.correlation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.Vectors;

/** The factor of every group of every profile that some stage uses. */
public final class CorrelationFactors {
    private static final double ROUNDING = 1e-8;

    record Block(int profile, String name, Correlator.FactoredGroup group, double smallestEigenvalue) {}

    private final int[] profileByStage;
    private final List<Block> blocks;
    private final Correlator.FactoredGroup[][] groupsByProfile;
    private final int largestGroup;

    CorrelationFactors(int[] profileByStage, List<Block> blocks, int profiles) {
        this.profileByStage = profileByStage;
        this.blocks = blocks;
        groupsByProfile = IntStream.range(0, profiles)
                .mapToObj(profile -> blocks.stream()
                        .filter(block -> block.profile() == profile)
                        .map(Block::group)
                        .toArray(Correlator.FactoredGroup[]::new))
                .toArray(Correlator.FactoredGroup[][]::new);
        largestGroup = blocks.stream()
                .mapToInt(block -> block.group().slots().length)
                .max()
                .orElse(0);
    }

    /** The profile of a stage position, or -1 for none. */
    public int profileOf(int stage) {
        return profileByStage[stage];
    }

    /** {@code vectors} is how many the whole run will correlate; it decides only the speed. */
    public Correlator newCorrelator(long vectors) {
        blocks.forEach(block -> block.group().product().expect(vectors));
        return new Correlator(groupsByProfile, largestGroup);
    }

    /** The variance of each slot's noise at a stage position: 1, or more where negative eigenvalues were clipped. */
    public double[] variances(int stage, int slots) {
        double[] variances = new double[slots];
        Arrays.fill(variances, 1);
        if (profileOf(stage) >= 0) {
            for (Correlator.FactoredGroup group : groupsByProfile[profileOf(stage)]) {
                for (int member = 0; member < group.slots().length; member++) {
                    variances[group.slots()[member]] = Vectors.dot(group.columns()[member], group.columns()[member]);
                }
            }
        }
        return variances;
    }

    /** Whether noise at this stage position ties a slot below {@code boundary} to one at or above it. */
    public boolean spans(int stage, int boundary) {
        return profileOf(stage) >= 0
                && Arrays.stream(groupsByProfile[profileOf(stage)])
                        .anyMatch(group -> Arrays.stream(group.slots()).anyMatch(slot -> slot < boundary)
                                && Arrays.stream(group.slots()).anyMatch(slot -> slot >= boundary));
    }

    /** A warning for each matrix whose negative eigenvalues leave some slot's variance above {@code 1 + tolerance}. */
    public List<Finding> indefiniteMatrices(double tolerance) {
        List<Finding> findings = new ArrayList<>();
        for (Block block : blocks) {
            double variance = Arrays.stream(block.group().columns())
                    .mapToDouble(column -> Vectors.dot(column, column))
                    .max()
                    .orElse(1);
            if (variance > 1 + Math.max(tolerance, ROUNDING)) {
                findings.add(new Finding(
                        "indefinite-correlation",
                        block.name() + " is not positive semidefinite (eigenvalue "
                                + Text.number(block.smallestEigenvalue())
                                + "); clipping at zero raises noise variances to at most " + Text.number(variance)));
            }
        }
        return findings;
    }
}
