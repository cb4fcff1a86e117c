package org.afluente.internal.study;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.study.correlation.CorrelationChecks;
import org.afluente.internal.study.correlation.CorrelationFactors;
import org.afluente.internal.study.sampling.ImpliedNoise;
import org.afluente.internal.study.sampling.SamplerInputs;
import org.afluente.internal.study.sampling.Scenarios;
import org.afluente.internal.study.sampling.TrajectorySet;

/** A fitted model laid over a horizon, from an initial state: ready to draw from. Immutable. */
public final class Study {
    /** With gaps, each pair of hydros is correlated over other years, which leaves a matrix slightly indefinite. */
    private static final double ESTIMATED_VARIANCE_TOLERANCE = 0.1;

    // The fitted model is not kept, since it holds the whole history.
    private final RunDescription description;
    private final SamplerInputs sources;

    /** Fits nothing, and factors only the matrices that no earlier study on this model has needed. */
    public Study(FittedModel fitted, Horizon horizon, InitialState initial, int threads) {
        CaseData data = horizon.data();
        fitted.requireServes(data);
        if (!initial.start().equals(data.stages().get(0).start())) {
            throw new IllegalArgumentException(
                    "The initial state is that of " + initial.start() + ", not of the first stage");
        }
        List<Finding> findings = new ArrayList<>(horizon.findings());
        // A horizon that replays the record has already said what is amiss in it.
        List<Finding> onRecord = fitted.history().findings();
        findings.addAll(new HashSet<>(findings).containsAll(onRecord) ? List.of() : onRecord);
        findings.addAll(fitted.findings());

        InflowModel inflows = new InflowModel(fitted, horizon, initial, threads, findings);
        List<EntityModel> entities = Stream.concat(inflows.entities().stream(), horizon.loadsAndNcs().stream())
                .toList();
        RunDescription.Model model = new RunDescription.Model(
                horizon.stages(),
                inflows.transitions(),
                entities,
                fitted.correlation().over(data, inflows.keys()));
        new ReplayChecks(data, horizon.names(), findings)
                .check(horizon.replays(), EntityModel.slots(entities), model.transitions());
        sources = horizon.replays()
                .samplerInputs(
                        factor(fitted, data, model, threads, findings), selectiveSamples(horizon, inflows, findings));
        description = new RunDescription(
                RunId.of(data.settings(), horizon.options(), model, initial.digest(), sources),
                data.reading().caseName(),
                initial.digest(),
                fitted.provenance(data),
                data.settings(),
                horizon.options(),
                model,
                sources.observed().stream().map(TrajectorySet::source).toList(),
                List.copyOf(findings));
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

    private static CorrelationFactors factor(
            FittedModel fitted, CaseData data, RunDescription.Model model, int threads, List<Finding> findings) {
        boolean given = data.correlation() != null;
        if (given) {
            CorrelationChecks.check(model.correlation(), data, findings);
        }
        CorrelationFactors factors = fitted.correlation()
                .factors(model.correlation(), model.stages(), EntityModel.stochastic(model.entities()), threads);
        findings.addAll(factors.indefiniteMatrices(given ? 0 : ESTIMATED_VARIANCE_TOLERANCE));
        return factors;
    }

    private static Map<Integer, double[][]> selectiveSamples(
            Horizon horizon, InflowModel inflows, List<Finding> findings) {
        Map<Integer, double[][]> bySeason = new HashMap<>();
        Map<Integer, double[][]> byStage = new HashMap<>();
        for (int stage : Horizon.stagesOn(SamplingMethod.SELECTIVE, horizon.data(), horizon.calendar())) {
            int season = horizon.stages().get(stage).seasonId();
            byStage.put(stage, bySeason.computeIfAbsent(season, absent -> inflows.historicalNoise(stage)));
        }
        if (horizon.options().exhaustive() && !byStage.isEmpty()) {
            findings.add(new Finding(
                    "exhaustive-unweighted",
                    horizon.names().exhaustive()
                            + " visits selective openings equally often, whatever their probabilities"));
        }
        return byStage;
    }
}
