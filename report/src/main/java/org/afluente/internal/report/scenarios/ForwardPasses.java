package org.afluente.internal.report.scenarios;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.report.comparison.Sample;
import org.afluente.internal.report.figures.Figures;
import org.afluente.internal.study.sampling.ForwardSampler;
import org.afluente.internal.study.sampling.Scenarios;

/** The inflows that a solver would meet: the study's own forward passes, continued to a count that gives smooth fans. */
public final class ForwardPasses {
    public static final int MAX_PASSES = 1_000;
    private static final int MIN_PASSES = 100;
    private static final double[] QUANTILES = {0.05, 0.25, 0.5, 0.75, 0.95};
    /** Series are drawn in blocks, so that no more values than this are held at once. */
    private static final int VALUE_BUDGET = 20_000_000;

    private final RunDescription run;
    private final Scenarios scenarios;
    private final Phase phase;
    private final List<EntityModel> plants;
    private final int stages;
    private final int passes;

    /** {@code negative} is by stage. */
    public record SeriesFan(Figures.Fan fan, double[] negative) {}

    public ForwardPasses(RunDescription run, Scenarios scenarios) {
        this.run = run;
        this.scenarios = scenarios;
        phase = Phase.TRAINING.trajectories(run.settings()) > 0 ? Phase.TRAINING : Phase.SIMULATION;
        plants = run.entities(EntityClass.INFLOW);
        stages = run.stages().size();
        long affordable = VALUE_BUDGET / ((plants.size() + 1L) * stages);
        int wanted = (int) Math.max(MIN_PASSES, Math.min(MAX_PASSES, affordable / MIN_PASSES * MIN_PASSES));
        // More passes would only replay the same scenarios.
        passes = scheme().replays() ? (int) Math.min(wanted, phase.trajectories(run.settings())) : wanted;
    }

    public Figures.FanSource source() {
        return new Figures.FanSource(phase.label(), scheme().label(), passes);
    }

    public Phase phase() {
        return phase;
    }

    private Scheme scheme() {
        return phase.source(run.settings()).inflow();
    }

    /** Each plant, then the sum of all. */
    public List<SeriesFan> summarise(int threads) {
        int block = Math.max(1, VALUE_BUDGET / (passes * stages));
        List<SeriesFan> summaries = new ArrayList<>();
        for (int first = 0; first <= plants.size(); first += block) {
            int offset = first;
            float[][] values = draw(first, Math.min(block, plants.size() + 1 - first));
            summaries.addAll(Parallel.map(values.length, threads, index -> summarise(offset + index, values[index])));
        }
        return summaries;
    }

    /** By series, then stage-major by pass. */
    private float[][] draw(int firstSeries, int count) {
        float[][] values = new float[count][stages * passes];
        ForwardSampler sampler = scenarios.newForwardSampler();
        int perIteration = phase.scenarios(run.settings());
        for (int done = 0; done < passes; done += perIteration) {
            int firstPass = done;
            int iteration = phase.firstIteration() + done / perIteration;
            sampler.sample(phase, iteration, 0, Math.min(perIteration, passes - done), vector -> {
                double[] inflows = Objects.requireNonNull(vector.values).inflowsM3s();
                int cell = vector.stage * passes + firstPass + vector.scenario;
                for (int index = 0; index < count; index++) {
                    int series = firstSeries + index;
                    values[index][cell] = (float) (series < inflows.length ? inflows[series] : Vectors.sum(inflows));
                }
            });
        }
        return values;
    }

    private SeriesFan summarise(int series, float[] values) {
        double[][] fan = new double[QUANTILES.length][stages];
        double[] mean = new double[stages];
        double[] negative = new double[stages];
        double[] ofStage = new double[passes];
        for (int stage = 0; stage < stages; stage++) {
            boolean zeroWasNegative = run.settings().truncateInflows()
                    && series < plants.size()
                    && !plants.get(series).dynamics().isDeterministic(stage);
            int below = 0;
            for (int pass = 0; pass < passes; pass++) {
                ofStage[pass] = values[stage * passes + pass];
                below += ofStage[pass] < 0 || (zeroWasNegative && ofStage[pass] == 0) ? 1 : 0;
            }
            negative[stage] = (double) below / passes;
            Sample sample = new Sample(ofStage);
            for (int line = 0; line < QUANTILES.length; line++) {
                fan[line][stage] = sample.quantile(QUANTILES[line]);
            }
            mean[stage] = sample.mean();
        }
        return new SeriesFan(new Figures.Fan(fan[0], fan[1], fan[2], fan[3], fan[4], mean), negative);
    }
}
