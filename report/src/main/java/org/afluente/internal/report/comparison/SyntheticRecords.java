package org.afluente.internal.report.comparison;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.study.correlation.CorrelationFactors;
import org.afluente.internal.study.correlation.CorrelationProfiles;
import org.afluente.internal.study.correlation.Correlator;
import org.afluente.internal.study.noise.Pcg64;
import org.afluente.internal.study.noise.Seeds;
import org.afluente.internal.study.noise.Ziggurat;

/**
 * Records drawn from the model, as long as the real one and with its gaps, so that any statistic has
 * the same bias and the same sampling error on both. The noise is fresh, which keeps the opening tree's own sampling
 * error out of the comparison.
 */
final class SyntheticRecords {
    /** Long enough for a model with an annual term to forget the study's initial inflows. */
    private static final int WARM_UP_YEARS = 10;
    /** Keeps these draws apart from the tree's. */
    private static final long SEED_TAG = 0x5245504f5254L;

    private final Timeline timeline;
    private final List<EntityModel> plants;
    private final boolean truncate;
    private final long seed;
    private final int records;
    private final CorrelationFactors factors;
    private final Moments[] recorded;

    SyntheticRecords(RunDescription run, CorrelationProfiles profiles, Timeline timeline, int records, int threads) {
        this.records = records;
        this.timeline = timeline;
        plants = run.entities(EntityClass.INFLOW);
        truncate = run.settings().truncateInflows();
        seed = run.settings().treeSeed() ^ SEED_TAG;
        List<Stage> stages = Arrays.stream(timeline.studied())
                .mapToObj(season -> run.stages().get(timeline.stage(season)))
                .toList();

        factors = profiles.factors(run.correlation(), stages, EntityModel.stochastic(plants), threads);
        recorded = IntStream.range(0, plants.size())
                .mapToObj(plant -> Moments.withConstantSeasons(timeline.record(plant), timeline.seasons()))
                .toArray(Moments[]::new);
    }

    /** By plant and period. */
    double[][] draw(int index) {
        double[][] noise = noise(index);
        double[][] inflows = new double[plants.size()][];
        Arrays.setAll(inflows, plant -> follow(plant, noise));
        return inflows;
    }

    /** By period, the warm-up first, and plant. */
    private double[][] noise(int index) {
        int years = WARM_UP_YEARS + timeline.periods() / timeline.seasons();
        double[][] noise = new double[years * timeline.seasons()][];
        Pcg64 random = new Pcg64().seed(new Seeds().stage(seed, index));
        Correlator correlator = factors.newCorrelator((long) records * noise.length);
        int[] studied = timeline.studied();
        for (int position = 0; position < studied.length; position++) {
            for (int year = 0; year < years; year++) {
                double[] vector = new double[plants.size()];
                Ziggurat.fill(random, correlator.normalsFor(factors.profileOf(position), vector));
                noise[year * timeline.seasons() + studied[position]] = vector;
            }
        }
        correlator.finish();
        return noise;
    }

    private double[] follow(int plant, double[][] noise) {
        Dynamics dynamics = plants.get(plant).dynamics();
        LagTransition transition = timeline.transition();
        double[] record = timeline.record(plant);
        boolean hasRecord = Arrays.stream(recorded[plant].count()).anyMatch(count -> count > 0);
        double[] state = dynamics.newState();
        double[] inflows = new double[record.length];
        Arrays.fill(inflows, Double.NaN);
        int warmUp = noise.length - record.length;
        for (int index = -warmUp; index < record.length; index++) {
            int stage = timeline.stage(index);
            if (stage == Timeline.NO_STAGE) {
                bridge(plant, index, state);
                continue;
            }
            double inflow = dynamics.realise(stage, noise[warmUp + index][plant], state, truncate);
            dynamics.advance(transition, inflow, state);
            if (index >= 0 && !(hasRecord && Double.isNaN(record[index]))) {
                inflows[index] = inflow;
            }
        }
        return inflows;
    }

    /** The model has no equation for a season outside the study, so the record feeds the lags there. */
    private void bridge(int plant, int index, double[] state) {
        Dynamics dynamics = plants.get(plant).dynamics();
        int season = Math.floorMod(index, timeline.seasons());
        double inflow = index < 0 ? Double.NaN : timeline.record(plant)[index];
        if (recorded[plant].count()[season] == 0) {
            dynamics.reset(state);
        } else {
            double known = Double.isNaN(inflow) ? recorded[plant].mean()[season] : inflow;
            dynamics.advance(timeline.transition(), known, state);
        }
    }
}
