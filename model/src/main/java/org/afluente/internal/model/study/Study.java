package org.afluente.internal.model.study;

import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.sampling.ImpliedNoise;
import org.afluente.internal.model.sampling.SamplerInputs;
import org.afluente.internal.model.sampling.Scenarios;
import org.afluente.internal.model.sampling.TrajectorySet;

/** A case made ready to draw from: checked, fitted and factored. Immutable. */
public final class Study {

    private final RunDescription description;

    private final SamplerInputs sources;

    Study(RunDescription description, SamplerInputs sources) {
        this.description = description;

        this.sources = sources;
    }

    public static Study prepare(CaseData data, RunOptions options, int threads) {
        return prepare(data, options, RunOptions.Names.PLAIN, threads);
    }

    public static Study prepare(CaseData data, RunOptions options, RunOptions.Names names, int threads) {
        return new Preparation(data, options, names).study(threads);
    }

    public RunDescription description() {
        return description;
    }

    /** By stage position; {@code entityIndex} runs over the slots of the source's class. Not to be written to. */
    public double[] observedSeries(ObservedSource source, int scenarioIndex, int entityIndex) {
        return trajectories(source).values()[scenarioIndex][entityIndex];
    }

    public boolean treeNeedsImpliedNoise() {
        return sources.residualWindows() != null;
    }

    /** {@code implied} is read only when a vector that needs it is drawn, so it may be filled later. */
    public Scenarios scenarios(ImpliedNoise implied) {
        return new Scenarios(description, sources, implied);
    }

    TrajectorySet trajectories(ObservedSource source) {
        for (TrajectorySet set : sources.observed()) {
            if (set.source().is(source.entityClass(), source.source())) {
                return set;
            }
        }
        throw new IllegalArgumentException("The study has no source " + source.source());
    }
}
