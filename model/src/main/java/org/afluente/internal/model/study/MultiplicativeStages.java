package org.afluente.internal.model.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.fit.MultiplicativeCycle;
import org.afluente.internal.model.fit.MultiplicativeSeason;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.MultiplicativeNoise;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;

/** Lays one hydro's multiplicative seasons over the stages of the study, and checks the result. */
final class MultiplicativeStages {
    private static final double HEAVY_TAU = 1;

    private final List<Stage> stages;
    private final List<LagTransition> transitions;
    private final List<MultiplicativeSeason> byStage;
    private final List<MultiplicativeSeason> byInitialLag;
    private final MultiplicativeNoise law;

    MultiplicativeStages(
            List<Stage> stages,
            List<LagTransition> transitions,
            List<MultiplicativeSeason> byStage,
            List<MultiplicativeSeason> byInitialLag) {
        this.stages = stages;
        this.transitions = transitions;
        this.byStage = byStage;
        this.byInitialLag = byInitialLag;
        law = MultiplicativeCycle.law(byStage);
    }

    MultiplicativeNoise law() {
        return law;
    }

    /**
     * Overwrites {@code base} and {@code coefficients}. A lag's mean and floor are found by moving the stages' own
     * through the lags, so they hold also where weeks fill a month, or months a quarter.
     */
    void fill(double[] base, double[] coefficients, double openShare) {
        double[][] means = lagsWhenAllAre(MultiplicativeSeason::mean, openShare);
        double[][] floors = lagsWhenAllAre(MultiplicativeSeason::floor, openShare);
        for (int stage = 0; stage < base.length; stage++) {
            double[] psi = byStage.get(stage).coefficients(means[stage], floors[stage]);
            System.arraycopy(psi, 0, coefficients, stage * psi.length, psi.length);
            base[stage] = byStage.get(stage).base(psi, means[stage]);
        }
    }

    /** {@code usedLag} says whether an initial lag, counted from 1, has a coefficient at some stage. */
    List<Finding> warnings(Entity hydro, Dynamics dynamics, IntPredicate usedLag) {
        List<Finding> findings = new ArrayList<>();
        List<Integer> heavy = idsWhere(stage -> law.tau()[stage] > HEAVY_TAU);
        if (!heavy.isEmpty()) {
            findings.add(hydro.warning(
                    "extreme-floods",
                    "tau is above 1 at stages " + Text.list(heavy) + ", so expect floods far beyond the record's"));
        }
        List<Integer> rowless = idsWhere(
                stage -> !law.isDeterministic(stage) && byStage.get(stage).rows() == 0);
        if (!rowless.isEmpty()) {
            findings.add(hydro.warning(
                    "lags-not-fitted",
                    "stages " + Text.list(rowless) + " have no lag terms, as no date of their season has all its lags"
                            + " on record; a lower estimation.max_order, without pacf_annual, needs fewer"));
        }
        boolean low = dynamics.initialSum() < dynamics.initialWeight() * law.floor()[0] && !law.isDeterministic(0);
        List<Integer> lowLags = IntStream.rangeClosed(1, dynamics.lagCount())
                .filter(lag -> dynamics.initialLags()[lag - 1]
                        < byInitialLag.get(lag - 1).floor())
                .filter(usedLag)
                .boxed()
                .toList();
        if (low || !lowLags.isEmpty()) {
            findings.add(hydro.warning(
                    "lag-below-floor",
                    (lowLags.isEmpty()
                                    ? "the inflow so far in the first period is below its floor"
                                    : "initial lags " + Text.list(lowLags) + " are below their seasons' floors")
                            + ", so the first stages may not be affine in the lags, and a solver's row may give other"
                            + " inflows than the run's; check past_inflows and recent_observations before training"));
        }
        return findings;
    }

    /** By stage position: the lags before it, if every inflow were this figure of its season. */
    private double[][] lagsWhenAllAre(ToDoubleFunction<MultiplicativeSeason> figure, double openShare) {
        double[] initial = byInitialLag.stream().mapToDouble(figure).toArray();
        double openSum = openShare * figure.applyAsDouble(byStage.get(0));
        double[] zeros = new double[stages.size()];
        Dynamics mover =
                new Dynamics(zeros, law, new double[zeros.length * initial.length], initial, openSum, openShare);
        double[] state = mover.newState();
        double[][] lags = new double[stages.size()][];
        for (int stage = 0; stage < lags.length; stage++) {
            lags[stage] = Arrays.copyOf(state, initial.length);
            mover.advance(transitions.get(stage), figure.applyAsDouble(byStage.get(stage)), state);
        }
        return lags;
    }

    private List<Integer> idsWhere(IntPredicate test) {
        return IntStream.range(0, stages.size())
                .filter(test)
                .mapToObj(stage -> stages.get(stage).id())
                .toList();
    }
}
