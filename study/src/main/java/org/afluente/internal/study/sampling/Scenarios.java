package org.afluente.internal.study.sampling;

import java.util.Arrays;
import java.util.function.Consumer;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.run.BackwardSample;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.run.TreeNode;
import org.afluente.internal.study.noise.Pcg64;
import org.afluente.internal.study.noise.Seeds;

/** Draws any part of a run, from any thread, with the same bits whatever is drawn before or beside it. */
public final class Scenarios {
    private final RunDescription description;
    private final SamplerInputs sources;
    private final ImpliedNoise implied;
    private final DesignCache designs;
    private final OpeningTree tree;

    public Scenarios(RunDescription description, SamplerInputs sources, ImpliedNoise implied) {
        this.description = description;
        this.sources = sources;
        this.implied = implied;
        designs = new DesignCache(sources.factors().mostDimensions());
        tree = new OpeningTree(description, sources, implied, designs);
    }

    /** Draws the whole tree now, on several threads, instead of stage by stage on demand. */
    public void drawTree(int threads) {
        Parallel.map(description.stages().size(), threads, tree::at);
    }

    public void openings(int stage, Consumer<Opening> consumer) {
        StageOpenings openings = tree.at(stage);
        for (int opening = 0; opening < openings.count(); opening++) {
            consumer.accept(new Opening(stage, opening, openings.probability(opening), openings.noise(opening)));
        }
    }

    public ForwardSampler newForwardSampler() {
        return newForwardSampler(0);
    }

    ForwardSampler newForwardSampler(long spareBytes) {
        return new ForwardSampler(description, sources, tree, implied, designs, spareBytes);
    }

    /** Every forward vector in key order, on the calling thread, while other threads draw the batches that follow. */
    public void forward(int threads, Consumer<ForwardVector> consumer) {
        try (ForwardPipeline pipeline = new ForwardPipeline(this, threads, consumer)) {
            pipeline.run(description.settings());
        }
    }

    /** Nodes [first, first + count) of a stage position of the graph or the complete tree. */
    public void nodes(int stage, long first, long count, Consumer<TreeNode> consumer) {
        GraphPaths paths = sources.paths();
        if (paths == null) {
            new CompleteTree(description, sources, tree, stage).walk(first, count, consumer);
        } else {
            new GraphNodes(description, sources, paths, tree).walk(stage, (int) first, (int) count, consumer);
        }
    }

    public BackwardSample backward(int iteration, int stage) {
        long seed = new Seeds()
                .of(
                        Seeds.Purpose.BACKWARD_SAMPLE,
                        description.settings().treeSeed(),
                        iteration,
                        sources.offset().of(stage));
        Pcg64 random = new Pcg64().seed(seed);
        int[] openings = new int[description.options().backwardSamples()];
        Arrays.setAll(openings, sample -> tree.at(stage).draw(random));
        return new BackwardSample(iteration, stage, openings);
    }
}
