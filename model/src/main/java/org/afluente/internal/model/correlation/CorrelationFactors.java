package org.afluente.internal.model.correlation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.fit.LinearSystem;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Stage;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** The factor of every group of every profile that some stage uses. */
public final class CorrelationFactors {
    private static final double ROUNDING = 1e-8;

    private record Block(int profile, String name, Correlator.FactoredGroup group, double smallestEigenvalue) {}

    private final int[] profileByStage;
    private final List<Block> blocks;
    private final Correlator.FactoredGroup[][] groupsByProfile;
    private final int largestGroup;

    /** {@code slots} lists the noise vector; a member that is not in it is deterministic and drops out. */
    public CorrelationFactors(Correlation correlation, List<Stage> stages, List<Entity> slots, int threads) {
        profileByStage = stages.stream()
                .mapToInt(stage -> correlation.profileIndex(stage.id()))
                .toArray();
        Map<Correlation.Member, Integer> slotOf = new HashMap<>();
        slots.forEach(entity -> slotOf.put(Correlation.Member.of(entity), slotOf.size()));
        List<Supplier<Optional<Block>>> tasks = new ArrayList<>();
        IntStream used = Arrays.stream(profileByStage).filter(index -> index >= 0);
        for (int profile : used.distinct().toArray()) {
            Correlation.Profile named = correlation.profiles().get(profile);
            for (Correlation.Group group : named.groups()) {
                tasks.add(() -> factor(profile, "profile " + named.name() + ", group " + group.name(), group, slotOf));
            }
        }
        blocks = Parallel.map(tasks.size(), threads, index -> tasks.get(index).get()).stream()
                .flatMap(Optional::stream)
                .toList();
        groupsByProfile = IntStream.range(0, correlation.profiles().size())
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
                    .mapToDouble(column -> LinearSystem.dot(column, column))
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

    /** Empty for an identity, which leaves the noise untouched. */
    private static Optional<Block> factor(
            int profile, String name, Correlation.Group group, Map<Correlation.Member, Integer> slotOf) {
        List<Correlation.Member> members = group.members();
        int[] kept = IntStream.range(0, members.size())
                .filter(row -> slotOf.containsKey(members.get(row)))
                .toArray();
        double[][] matrix = new double[kept.length][kept.length];
        for (int i = 0; i < kept.length; i++) {
            for (int j = 0; j < kept.length; j++) {
                matrix[i][j] = (group.matrix()[kept[i]][kept[j]] + group.matrix()[kept[j]][kept[i]]) / 2;
            }
        }
        int[] slots = Arrays.stream(kept)
                .map(row -> Objects.requireNonNull(slotOf.get(members.get(row))))
                .toArray();
        if (kept.length == 0 || MatrixFeatures_DDRM.isIdentity(new DMatrixRMaj(matrix), 0)) {
            return Optional.empty();
        }
        SpectralFactor factor = SpectralFactor.of(matrix);
        return Optional.of(
                new Block(profile, name, Correlator.FactoredGroup.of(factor, slots), factor.smallestEigenvalue()));
    }
}
