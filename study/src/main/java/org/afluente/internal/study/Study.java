package org.afluente.internal.study;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.NoiseShift;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.Phase;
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
        this(fitted, horizon, new InflowModel(fitted, horizon, initial, threads), initial.digest(), threads);
    }

    private Study(FittedModel fitted, Horizon horizon, InflowModel inflows, long digest, int threads) {
        this(fitted, horizon, inflows, inflows.newStates(), digest, List.of(), threads);
    }

    /**
     * For a horizon that may start after its case does, and follow a forecast.
     *
     * @param states each hydro's, before the horizon's first stage
     * @param digest see {@link PastInflowsDigest}
     */
    public Study(
            FittedModel fitted,
            Horizon horizon,
            InflowModel inflows,
            double[][] states,
            long digest,
            List<NoiseShift> shifts,
            int threads) {
        CaseData data = horizon.data();
        int first = horizon.offset().first();
        Stage firstStage = data.stages().get(0);
        List<Finding> findings = new ArrayList<>(horizon.findings());
        // A horizon that replays the record has already said what is amiss in it.
        List<Finding> onRecord = fitted.history().findings();
        findings.addAll(new HashSet<>(findings).containsAll(onRecord) ? List.of() : onRecord);
        findings.addAll(fitted.findings());

        findings.addAll(inflows.findings());
        List<EntityModel> entities = Stream.concat(
                        inflows.entities().stream()
                                .map(hydro -> Slices.from(first, firstStage, hydro, states[hydro.slot()])),
                        horizon.loadsAndNcs().stream())
                .toList();
        RunDescription.Model model = new RunDescription.Model(
                horizon.stages(),
                Slices.from(first, inflows.transitions()),
                entities,
                Slices.from(first, firstStage, inflows.correlation()),
                shifts,
                data.calendar().graph());
        new ReplayChecks(data, horizon.names(), findings)
                .check(horizon.replays(), EntityModel.slots(entities), model.transitions());
        sources = horizon.replays()
                .samplerInputs(
                        factor(fitted, horizon, inflows.correlation(), entities, threads, findings),
                        selectiveSamples(horizon, inflows, findings),
                        horizon.offset());
        description = new RunDescription(
                RunId.of(data.settings(), horizon.options(), model, digest, sources),
                data.reading().caseName(),
                digest,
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

    /** For a process that will draw run after run on this study's model, however small each is. */
    public void expectEndlessDraws() {
        sources.factors().expect(Long.MAX_VALUE);
    }

    public boolean treeNeedsImpliedNoise() {
        return sources.residualWindows() != null || description.nodesNameScenarios();
    }

    /** {@code implied} is read only when a vector that needs it is drawn, so it may be filled later. */
    public Scenarios scenarios(ImpliedNoise implied) {
        return new Scenarios(description, sources, implied);
    }

    /** Hands over so many in-sample passes, with their values, whatever the study's own passes are. */
    public void sampleInSample(int passes, Consumer<ForwardVector> consumer) {
        Settings settings = description
                .settings()
                .withTraining(1, passes, ScenarioSource.IN_SAMPLE)
                .withSimulation(0, ScenarioSource.IN_SAMPLE);
        RunDescription run = new RunDescription(
                description.id(),
                description.study(),
                description.pastInflowsDigest(),
                description.provenance(),
                settings,
                new RunOptions(true, false, false, 0),
                description.model(),
                description.observed(),
                List.of());
        new Scenarios(run, sources.withoutReplays(), treeNeedsImpliedNoise() ? invert(1) : new ImpliedNoise(run))
                .newForwardSampler()
                .sample(Phase.TRAINING, 1, 0, passes, consumer);
    }

    /** The noise of all that the study replays. */
    ImpliedNoise invert(int threads) {
        ImpliedNoise implied = new ImpliedNoise(description);
        for (ObservedSource source : description.observed()) {
            List<EntityModel> slots = description.slots(source.entityClass());
            List<double[][]> noise = Parallel.map(
                    source.scenarioIds().length,
                    threads,
                    scenario -> trajectories(source).invert(scenario, slots, description.transitions()));
            for (int scenario = 0; scenario < noise.size(); scenario++) {
                implied.put(source, scenario, noise.get(scenario));
            }
        }
        return implied;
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
            FittedModel fitted,
            Horizon horizon,
            Correlation correlation,
            List<EntityModel> entities,
            int threads,
            List<Finding> findings) {
        boolean given = horizon.whole().correlation() != null;
        if (given) {
            CorrelationChecks.check(correlation, horizon.whole(), findings);
        }
        CorrelationFactors factors = fitted.correlation()
                .factors(
                        correlation,
                        horizon.offset().drawing(horizon.stages()),
                        EntityModel.stochastic(entities),
                        threads);
        if (correlation.isThin() && factors.mostDimensions() > SizeLimits.SLOTS) {
            throw new InputException(
                    horizon.whole().placeOf(FactorForm.KEY),
                    String.format(
                            Locale.ROOT,
                            "a thin factor of this record takes %,d normals a vector, more than the limit of %,d",
                            factors.mostDimensions(),
                            SizeLimits.SLOTS),
                    "Use full.");
        }
        findings.addAll(factors.indefiniteMatrices(given ? 0 : ESTIMATED_VARIANCE_TOLERANCE));
        return factors;
    }

    private static Map<Integer, double[][]> selectiveSamples(
            Horizon horizon, InflowModel inflows, List<Finding> findings) {
        Map<Integer, double[][]> bySeason = new HashMap<>();
        Map<Integer, double[][]> byStage = new HashMap<>();
        for (int stage : horizon.stagesOn(SamplingMethod.SELECTIVE)) {
            int season = horizon.stages().get(stage).seasonId();
            byStage.put(
                    stage,
                    bySeason.computeIfAbsent(
                            season,
                            absent -> inflows.historicalNoise(horizon.offset().first() + stage)));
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
