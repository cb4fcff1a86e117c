package org.afluente.internal.study.correlation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;

/** The factor of every group of every profile that some stage uses. */
public final class CorrelationFactors {
    private static final double ROUNDING = 1e-8;

    private final int[] profileByStage;
    private final int slots;
    private final Mixer[] mixers;

    CorrelationFactors(int[] profileByStage, List<List<GroupFactor>> groupsByProfile, int slots) {
        this.profileByStage = profileByStage;
        this.slots = slots;
        mixers =
                groupsByProfile.stream().map(groups -> new Mixer(groups, slots)).toArray(Mixer[]::new);
    }

    /** The profile of a stage position, or -1 for none. */
    public int profileOf(int stage) {
        return profileByStage[stage];
    }

    /** How many independent normals a vector of this stage position takes. */
    public int dimensions(int stage) {
        return profileOf(stage) < 0 ? slots : mixers[profileOf(stage)].dimensions();
    }

    public int mostDimensions() {
        return IntStream.range(0, profileByStage.length)
                .map(this::dimensions)
                .max()
                .orElse(0);
    }

    /** {@code vectors} is how many the whole run will correlate; it decides only the speed. */
    public Correlator newCorrelator(long vectors) {
        expect(vectors);
        return new Correlator(mixers, mostDimensions());
    }

    /** Has the fastest product compiled, if so many vectors repay that. */
    public void expect(long vectors) {
        groups().forEach(group -> group.product().expect(vectors));
    }

    /** The variance of each slot's noise at a stage position: 1, or more where negative eigenvalues were clipped. */
    public double[] variances(int stage) {
        return Mixer.bySlot(groupsAt(stage), slots, GroupFactor::variances);
    }

    /** Whether noise at this stage position ties a slot below {@code boundary} to one at or above it. */
    public boolean spans(int stage, int boundary) {
        return groupsAt(stage).stream()
                .anyMatch(group -> Arrays.stream(group.slots()).anyMatch(slot -> slot < boundary)
                        && Arrays.stream(group.slots()).anyMatch(slot -> slot >= boundary));
    }

    /** A warning for each matrix whose negative eigenvalues leave some slot's variance above {@code 1 + tolerance}. */
    public List<Finding> indefiniteMatrices(double tolerance) {
        List<Finding> findings = new ArrayList<>();
        for (GroupFactor group : groups().toList()) {
            double variance = Arrays.stream(group.variances()).max().orElse(1);
            if (variance > 1 + Math.max(tolerance, ROUNDING)) {
                findings.add(new Finding(
                        "indefinite-correlation",
                        group.name() + " is not positive semidefinite (eigenvalue "
                                + Text.number(group.smallestEigenvalue())
                                + "); clipping at zero raises noise variances to at most " + Text.number(variance)));
            }
        }
        return findings;
    }

    private List<GroupFactor> groupsAt(int stage) {
        return profileOf(stage) < 0 ? List.of() : mixers[profileOf(stage)].groups();
    }

    /** In the order in which the stages first use them. */
    private Stream<GroupFactor> groups() {
        return Arrays.stream(profileByStage)
                .filter(profile -> profile >= 0)
                .distinct()
                .boxed()
                .flatMap(profile -> mixers[profile].groups().stream());
    }
}
