package org.afluente.internal.study.inflow;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.FactorNoise;
import org.afluente.internal.model.law.NoiseTerm;
import org.afluente.internal.model.par.Dynamics;

/** One hydro's seasons under a {@link FactorNoise}, for each cycle of the {@link FitSample}. */
public abstract sealed class FactorSeasons implements FittedLaw permits MultiplicativeSeasons, CalibratedSeasons {
    private static final double HEAVY_SHAPE = 1;

    private final List<FactorCycle> cycles;
    private final String shapeName;
    private final String fewerLags;

    /** For the warnings: what the law calls its shape, and how to ask for fewer lags. */
    FactorSeasons(List<FactorCycle> cycles, String shapeName, String fewerLags) {
        this.cycles = cycles;
        this.shapeName = shapeName;
        this.fewerLags = fewerLags;
    }

    /** The law of these seasons, taken as consecutive stages. */
    public abstract FactorNoise law(List<FactorSeason> stages);

    public List<FactorCycle> cycles() {
        return cycles;
    }

    @Override
    public double[] noise(CycleModel classical, int cycle, double[] series) {
        return noise(cycle, series);
    }

    public double[] noise(int cycle, double[] series) {
        return cycles.get(cycle).noise(law(cycles.get(cycle).seasons()), series);
    }

    static double[] each(List<FactorSeason> stages, ToDoubleFunction<FactorSeason> figure) {
        return stages.stream().mapToDouble(figure).toArray();
    }

    /**
     * A lag's mean and floor are found by moving the stages' own through the lags, so they hold also where weeks fill a
     * month, or months a quarter.
     */
    @Override
    public Dynamics dynamics(HydroStages hydro) {
        List<FactorSeason> byStage = IntStream.range(0, hydro.transitions().size())
                .mapToObj(stage -> at(hydro, stage))
                .toList();
        FactorNoise law = law(byStage);
        double[][] means = lagsWhenAllAre(FactorSeason::mean, hydro, law);
        double[][] floors = lagsWhenAllAre(FactorSeason::floor, hydro, law);
        double[] base = new double[byStage.size()];
        double[] coefficients = new double[base.length * hydro.lagCount()];
        for (int stage = 0; stage < base.length; stage++) {
            double[] psi = byStage.get(stage).coefficients(means[stage], floors[stage]);
            System.arraycopy(psi, 0, coefficients, stage * psi.length, psi.length);
            base[stage] = byStage.get(stage).base(psi, means[stage]);
        }
        Dynamics dynamics = hydro.dynamics(base, law, coefficients);
        check(hydro, law, dynamics);
        return dynamics;
    }

    /** The season at a stage position, which is negative before the study. */
    private FactorSeason at(HydroStages hydro, int position) {
        int key = hydro.keys().at(position);
        int cycle = hydro.keys().cycleOf(key);
        return cycle < 0 ? FactorSeason.NONE : cycles.get(cycle).at(hydro.keys().indexOf(key));
    }

    void check(HydroStages hydro, FactorNoise law, Dynamics dynamics) {
        List<Integer> heavy = idsWhere(hydro, stage -> law.shape()[stage] > HEAVY_SHAPE);
        if (!heavy.isEmpty()) {
            hydro.model()
                    .warn(
                            "extreme-floods",
                            shapeName + " is above 1 at stages " + Text.list(heavy)
                                    + ", so expect floods far beyond the record's");
        }
        List<Integer> rowless = idsWhere(
                hydro, stage -> !law.isDeterministic(stage) && at(hydro, stage).rows() == 0);
        if (!rowless.isEmpty()) {
            hydro.model()
                    .warn(
                            "lags-not-fitted",
                            "stages " + Text.list(rowless)
                                    + " have no lag terms, as no date of their season has all its lags"
                                    + " on record; " + fewerLags);
        }
        boolean low = dynamics.initialSum() < dynamics.initialWeight() * law.floor(0) && !law.isDeterministic(0);
        List<Integer> lowLags = IntStream.rangeClosed(1, dynamics.lagCount())
                .filter(lag -> dynamics.initialLags()[lag - 1] < at(hydro, -lag).floor())
                .filter(lag -> hydro.isUsed(lag, dynamics.coefficients()))
                .boxed()
                .toList();
        if (low || !lowLags.isEmpty()) {
            hydro.model()
                    .warn(
                            "lag-below-floor",
                            (lowLags.isEmpty()
                                            ? "the inflow so far in the first period is below its floor"
                                            : "initial lags " + Text.list(lowLags) + " are below their seasons' floors")
                                    + ", so the first stages may not be affine in the lags, and a solver's row may give other"
                                    + " inflows than the run's; check " + String.join(" and ", hydro.lagKeys())
                                    + " before training");
        }
    }

    /** By stage position: the lags before it, if every inflow were this figure of its season. */
    private double[][] lagsWhenAllAre(ToDoubleFunction<FactorSeason> figure, HydroStages hydro, NoiseTerm law) {
        double[] initial = IntStream.rangeClosed(1, hydro.lagCount())
                .mapToDouble(lag -> figure.applyAsDouble(at(hydro, -lag)))
                .toArray();
        double openShare = hydro.open().share();
        double openSum = openShare * figure.applyAsDouble(at(hydro, 0));
        double[] zeros = new double[hydro.transitions().size()];
        Dynamics mover =
                new Dynamics(zeros, law, new double[zeros.length * initial.length], initial, openSum, openShare);
        double[] state = mover.newState();
        double[][] lags = new double[zeros.length][];
        for (int stage = 0; stage < lags.length; stage++) {
            lags[stage] = Arrays.copyOf(state, initial.length);
            mover.advance(hydro.transitions().get(stage), figure.applyAsDouble(at(hydro, stage)), state);
        }
        return lags;
    }

    private static List<Integer> idsWhere(HydroStages hydro, IntPredicate test) {
        List<Stage> stages = hydro.calendar().stages();
        return IntStream.range(0, stages.size())
                .filter(test)
                .mapToObj(stage -> stages.get(stage).id())
                .toList();
    }
}
