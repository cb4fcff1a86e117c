package org.afluente.internal.study;

import java.util.function.Consumer;
import org.afluente.internal.model.run.BackwardSample;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.run.TreeNode;
import org.afluente.internal.study.sampling.ImpliedNoise;
import org.afluente.internal.study.sampling.Scenarios;

/** A whole run, generated and inverted in this process. */
public final class OfflineRun implements RunContent {
    private final Study study;
    private final RunDescription description;
    private final int threads;
    private final ImpliedNoise implied;
    private final Scenarios scenarios;

    public OfflineRun(Study study, int threads) {
        this.study = study;
        this.threads = threads;
        description = study.description();
        implied = study.invert(threads);
        scenarios = study.scenarios(implied);
    }

    @Override
    public RunDescription description() {
        return description;
    }

    public Scenarios scenarios() {
        return scenarios;
    }

    @Override
    public void openings(Consumer<Opening> consumer) {
        scenarios.drawTree(threads);
        for (int stage = 0; stage < description.stages().size(); stage++) {
            scenarios.openings(stage, consumer);
        }
    }

    @Override
    public void forward(Consumer<ForwardVector> consumer) {
        scenarios.forward(threads, consumer);
    }

    @Override
    public void inverted(Consumer<InvertedVector> consumer) {
        for (ObservedSource source : description.observed()) {
            double[][][] observed = study.trajectories(source).values();
            double[] values = new double[observed[0].length];
            for (int scenario = 0; scenario < observed.length; scenario++) {
                for (int stage = 0; stage < description.stages().size(); stage++) {
                    for (int slot = 0; slot < values.length; slot++) {
                        values[slot] = observed[scenario][slot][stage];
                    }
                    consumer.accept(new InvertedVector(
                            source.entityClass(),
                            source.source(),
                            source.scenarioIds()[scenario],
                            stage,
                            values,
                            implied.get(source, scenario, stage)));
                }
            }
        }
    }

    @Override
    public void nodes(Consumer<TreeNode> consumer) {
        int stages = description.hasNodes() ? description.stages().size() : 0;
        for (int stage = 0; stage < stages; stage++) {
            scenarios.nodes(stage, 0, description.nodeCount(stage), consumer);
        }
    }

    @Override
    public void backward(Consumer<BackwardSample> consumer) {
        int iterations =
                description.backwardCount() > 0 ? description.settings().iterations() : 0;
        for (int iteration = 1; iteration <= iterations; iteration++) {
            for (int stage = 0; stage < description.stages().size(); stage++) {
                consumer.accept(scenarios.backward(iteration, stage));
            }
        }
    }
}
