package org.afluente.internal.model.correlation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.Stage;

/** The factor of every group of every profile that some stage uses. */
public final class CorrelationFactors {
    private static final double ROUNDING = 1e-8;

    private record Block(int profile, String name, int[] slots, double[][] matrix) {}

    private final int[] profileByStage;
    private final int profileCount;
    private final List<Block> blocks = new ArrayList<>();
    private final List<SpectralFactor> factors;

    /** {@code slots} lists the noise vector; a member that is not in it is deterministic and drops out. */
    public CorrelationFactors(
            Correlation correlation, List<Stage> stages, List<Correlation.Member> slots, int threads) {
        profileByStage = stages.stream()
                .mapToInt(stage -> correlation.profileIndex(stage.id()))
                .toArray();
        profileCount = correlation.profiles().size();
        Map<Correlation.Member, Integer> slotOf = new HashMap<>();
        slots.forEach(member -> slotOf.put(member, slotOf.size()));
        for (int profile : Arrays.stream(profileByStage)
                .filter(index -> index >= 0)
                .distinct()
                .toArray()) {
            Correlation.Profile named = correlation.profiles().get(profile);
            for (Correlation.Group group : named.groups()) {
                Block block = block(profile, "profile " + named.name() + ", group " + group.name(), group, slotOf);
                if (!isIdentity(block.matrix())) {
                    blocks.add(block);
                }
            }
        }
        factors = Parallel.map(
                blocks.size(),
                threads,
                index -> SpectralFactor.of(blocks.get(index).matrix()));
        // Only the factors are needed from here on.
        blocks.replaceAll(block -> new Block(block.profile(), block.name(), block.slots(), new double[0][]));
    }

    /** The profile of a stage position, or -1 for none. */
    public int profileOf(int stage) {
        return profileByStage[stage];
    }

    public Correlator newCorrelator() {
        return new Correlator(
                IntStream.range(0, profileCount).mapToObj(this::products).toArray(Product[][]::new));
    }

    /** Whether noise at this stage position ties a slot below {@code boundary} to one at or above it. */
    public boolean spans(int stage, int boundary) {
        return blocks.stream()
                .filter(block -> block.profile() == profileOf(stage))
                .anyMatch(block -> Arrays.stream(block.slots()).anyMatch(slot -> slot < boundary)
                        && Arrays.stream(block.slots()).anyMatch(slot -> slot >= boundary));
    }

    /** A warning for each matrix whose negative eigenvalues leave some slot's variance above {@code 1 + tolerance}. */
    public List<Finding> indefiniteMatrices(double tolerance) {
        List<Finding> findings = new ArrayList<>();
        for (int index = 0; index < blocks.size(); index++) {
            SpectralFactor factor = factors.get(index);
            double variance = Arrays.stream(factor.columns())
                    .mapToDouble(CorrelationFactors::squaredLength)
                    .max()
                    .orElse(1);
            if (variance > 1 + Math.max(tolerance, ROUNDING)) {
                findings.add(new Finding(
                        "indefinite-correlation",
                        blocks.get(index).name() + " is not positive semidefinite (eigenvalue "
                                + Text.number(factor.smallestEigenvalue())
                                + "); clipping at zero raises noise variances to at most " + Text.number(variance)));
            }
        }
        return findings;
    }

    private static double squaredLength(double[] column) {
        double sum = 0;
        for (double entry : column) {
            sum += entry * entry;
        }
        return sum;
    }

    private Product[] products(int profile) {
        return IntStream.range(0, blocks.size())
                .filter(index -> blocks.get(index).profile() == profile)
                .mapToObj(index -> new ColumnProduct(
                        factors.get(index).columns(), blocks.get(index).slots()))
                .toArray(Product[]::new);
    }

    private static Block block(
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
        return new Block(profile, name, slots, matrix);
    }

    private static boolean isIdentity(double[][] matrix) {
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < matrix.length; j++) {
                if (matrix[i][j] != (i == j ? 1 : 0)) {
                    return false;
                }
            }
        }
        return true;
    }
}
