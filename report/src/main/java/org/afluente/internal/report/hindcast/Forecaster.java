package org.afluente.internal.report.hindcast;

import static org.afluente.internal.report.hindcast.Tally.SCENARIOS;

import java.util.Arrays;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.report.comparison.Timeline;
import org.afluente.internal.study.correlation.Correlator;
import org.afluente.internal.study.noise.Pcg64;
import org.afluente.internal.study.noise.Seeds;
import org.afluente.internal.study.noise.Ziggurat;

/** Draws a fold's scenarios from one period of the record after another, and judges them. Not thread-safe. */
final class Forecaster {
    /** Keeps these draws apart from the tree's. */
    private static final long SEED_TAG = 0x48494e4443415354L;

    private final Fold fold;
    private final Timeline timeline;
    private final int[] leads;
    private final long seed;
    private final boolean truncate;
    private final Correlator correlator;
    private final Seeds seeds = new Seeds();
    private final Pcg64 random = new Pcg64();
    /** By step, scenario and slot. */
    private final double[][][] noise;
    /** By scenario, for the hydro in hand. All hydros of a study have the same number of lags. */
    private final double[][] states;

    private final double[] inflows = new double[SCENARIOS];
    /** Of all hydros, by lead and scenario. */
    private final double[][] totals;

    /** {@code vectors} is how many the whole hindcast draws. */
    Forecaster(Fold fold, Timeline timeline, int[] leads, Settings settings, long vectors) {
        this.fold = fold;
        this.timeline = timeline;
        this.leads = leads;
        seed = settings.treeSeed() ^ SEED_TAG;
        truncate = settings.truncateInflows();
        correlator = fold.factors().newCorrelator(vectors);
        noise = new double[leads[leads.length - 1]][SCENARIOS][fold.hydros().length];
        states = new double[SCENARIOS][];
        Arrays.setAll(states, scenario -> fold.equations().get(0).newState());
        totals = new double[leads.length][SCENARIOS];
    }

    /** {@code start} is the timeline's index of the first period that is drawn, which is lead 1. */
    void judge(int start, Scoreboard board) {
        drawNoise(start);
        for (double[] total : totals) {
            Arrays.fill(total, 0);
        }
        int slots = fold.hydros().length;
        boolean complete = true;
        for (int slot = 0; slot < slots; slot++) {
            // Without the latest inflow, every lead would really be a longer one.
            if (Double.isNaN(recorded(slot, start - 1))) {
                complete = false;
            } else {
                follow(slot, start, board);
            }
        }
        for (int lead = 0; complete && lead < leads.length; lead++) {
            int target = start + leads[lead] - 1;
            double value = 0;
            for (int slot = 0; slot < slots; slot++) {
                value += recorded(slot, target);
            }
            score(totals[lead], slots, target, value, board.ofSum(lead));
        }
    }

    /** Seeded by the date, so a start has the same noise whatever the thread, the first year or the model. */
    private void drawNoise(int start) {
        random.seed(seeds.stage(seed, timeline.firstYear() * timeline.seasons() + start));
        for (int step = 0; step < noise.length; step++) {
            int profile = fold.factors().profileOf(season(start + step));
            for (double[] vector : noise[step]) {
                Ziggurat.fill(random, correlator.normalsFor(profile, vector));
            }
        }
        correlator.finish();
    }

    private void follow(int slot, int start, Scoreboard board) {
        Dynamics equation = fold.equations().get(slot);
        takeLags(slot, start);
        int step = 0;
        for (int lead = 0; lead < leads.length; lead++) {
            for (; step < leads[lead]; step++) {
                advance(equation, season(start + step), noise[step], slot);
            }
            for (int scenario = 0; scenario < SCENARIOS; scenario++) {
                totals[lead][scenario] += inflows[scenario];
            }
            int target = start + step - 1;
            score(inflows, slot, target, recorded(slot, target), board.at(fold.hydros()[slot], lead));
        }
    }

    /** Scenarios innermost, so that no step waits on the last. */
    private void advance(Dynamics equation, int season, double[][] vectors, int slot) {
        for (int scenario = 0; scenario < SCENARIOS; scenario++) {
            inflows[scenario] = equation.realise(season, vectors[scenario][slot], states[scenario], truncate);
            equation.advance(LagTransition.SHIFT, inflows[scenario], states[scenario]);
        }
    }

    /** A lag that is not on record starts at its season's mean, as a study's does. */
    private void takeLags(int slot, int start) {
        Dynamics equation = fold.equations().get(slot);
        double[] means = fold.climatologies().get(slot).means();
        equation.reset(states[0]);
        for (int index = start - equation.lagCount(); index < start; index++) {
            double inflow = recorded(slot, index);
            equation.advance(LagTransition.SHIFT, Double.isNaN(inflow) ? means[season(index)] : inflow, states[0]);
        }
        for (int scenario = 1; scenario < SCENARIOS; scenario++) {
            System.arraycopy(states[0], 0, states[scenario], 0, states[0].length);
        }
    }

    /** Leaves {@code scenarios} in another order. */
    private void score(double[] scenarios, int slot, int target, double value, Tally tally) {
        double[] climatology = fold.climatologies().get(slot).sorted()[season(target)];
        if (climatology.length > 0 && !Double.isNaN(value)) {
            Arrays.sort(scenarios);
            tally.add(scenarios, climatology, value);
        }
    }

    private double recorded(int slot, int index) {
        return index < 0 || index >= timeline.periods() ? Double.NaN : timeline.record(fold.hydros()[slot])[index];
    }

    private int season(int index) {
        return Math.floorMod(index, timeline.seasons());
    }
}
