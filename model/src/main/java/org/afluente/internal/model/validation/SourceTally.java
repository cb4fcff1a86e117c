package org.afluente.internal.model.validation;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.RunDescription;

/** The noise statistics of one observed source, and each entity's worst value. */
final class SourceTally {
    private final ObservedSource source;
    private final List<Stage> stages;
    private final List<EntityModel> slots;
    private final NoiseStatistics statistics = new NoiseStatistics();
    private final boolean judged;
    private final long[] extremeCounts;
    private final long[] atFloorCounts;
    private final long[] belowFloorCounts;
    private final double[] worst;
    private final int[] worstScenario;
    private final int[] worstStage;

    SourceTally(ObservedSource source, RunDescription description) {
        this.source = source;
        stages = description.stages();
        slots = description.slots(source.entityClass());
        judged = NoiseStatistics.canJudge(
                description.settings().training().enumerates(), slots.stream().map(EntityModel::dynamics));
        extremeCounts = new long[slots.size()];
        atFloorCounts = new long[slots.size()];
        belowFloorCounts = new long[slots.size()];
        worst = new double[slots.size()];
        worstScenario = new int[slots.size()];
        worstStage = new int[slots.size()];
    }

    void addIfOwn(InvertedVector vector) {
        if (!source.is(vector.entityClass(), vector.source())) {
            return;
        }
        for (int slot = 0; slot < worst.length; slot++) {
            double noise = vector.noise()[slot];
            Dynamics dynamics = slots.get(slot).dynamics();
            boolean atFloor = dynamics.isAtFloor(vector.stage(), vector.values()[slot]);
            statistics.add(noise, atFloor);
            if (dynamics.isBelowFloor(vector.stage(), vector.values()[slot])) {
                belowFloorCounts[slot]++;
            }
            if (atFloor) {
                atFloorCounts[slot]++;
            } else if (Math.abs(noise) > NoiseStatistics.EXTREME) {
                extremeCounts[slot]++;
                if (Math.abs(noise) > Math.abs(worst[slot])) {
                    worst[slot] = noise;
                    worstScenario[slot] = vector.scenarioId();
                    worstStage[slot] = vector.stage();
                }
            }
        }
    }

    ValidationReport.SourceNoise summary() {
        return new ValidationReport.SourceNoise(
                source.entityClass(), source.source(), source.scenarioIds().length, statistics.summary());
    }

    /** Worst first. */
    List<Finding> extremes() {
        return IntStream.range(0, slots.size())
                .filter(slot -> extremeCounts[slot] > 0 && judged)
                .boxed()
                .sorted(Comparator.comparingDouble(slot -> -Math.abs(worst[slot])))
                .map(this::extreme)
                .toList();
    }

    /** Values under a floor, then those on it. */
    List<Finding> floors() {
        return Stream.concat(
                        counted(
                                belowFloorCounts,
                                "lag-below-floor",
                                "below the floor; the stages that follow may not be affine in their lags, so a solver's row may give other inflows than the run's"),
                        counted(
                                atFloorCounts,
                                "value-at-floor",
                                "at the floor, as a zero flow is; the noise is then -4 - 1/tau, and replays the value exactly"))
                .toList();
    }

    private Stream<Finding> counted(long[] counts, String code, String where) {
        return IntStream.range(0, slots.size())
                .filter(slot -> counts[slot] > 0)
                .mapToObj(slot -> slots.get(slot)
                        .entity()
                        .warning(code, Text.count(counts[slot], source.source() + " value") + " " + where));
    }

    private Finding extreme(int slot) {
        Entity entity = slots.get(slot).entity();
        return new Finding(
                "extreme-noise",
                entity.describe() + ": " + extremeCounts[slot] + " " + source.source()
                        + " values imply noise beyond 4 standard deviations, up to " + Text.number(worst[slot])
                        + " in scenario " + worstScenario[slot] + " at stage "
                        + stages.get(worstStage[slot]).id(),
                entity.entityClass() == EntityClass.INFLOW ? entity.id() : null);
    }
}
