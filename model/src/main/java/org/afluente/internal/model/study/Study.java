package org.afluente.internal.model.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Limits;
import org.afluente.internal.model.calendar.LagSchedule;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.correlation.CorrelationChecks;
import org.afluente.internal.model.correlation.CorrelationFactors;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.par.PastInflowsDigest;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.sampling.ImpliedNoise;
import org.afluente.internal.model.sampling.Scenarios;
import org.afluente.internal.model.sampling.Sources;
import org.afluente.internal.model.sampling.Trajectories;

/** A case made ready to draw from: checked, fitted and factored. Immutable. */
public final class Study {
    /** Estimated matrices pair slightly different years, so they are a little indefinite by nature. */
    private static final double ESTIMATED_VARIANCE_TOLERANCE = 0.1;

    private final RunDescription description;
    private final List<Trajectories> observed;
    private final Sources sources;

    private Study(RunDescription description, List<Trajectories> observed, Sources sources) {
        this.description = description;
        this.observed = observed;
        this.sources = sources;
    }

    public static Study prepare(CaseData data, RunOptions options, int threads) {
        SizeChecks.check(data, options);
        List<Finding> findings = new ArrayList<>(data.findings());
        StudyCalendar calendar = new StudyCalendar(data);
        History history = new History(data, findings);
        Observations observations = new Observations(data, findings);
        List<Entity> hydros = data.hydros().entities();
        ExternalSet externalInflows = observations.addExternal(EntityClass.INFLOW, hydros);
        List<EntityModel> others = independentModels(data, observations);
        observations.addHistorical(
                calendar,
                history,
                !stagesOn(SamplingMethod.HISTORICAL_RESIDUALS, data, calendar).isEmpty());
        int slotCount = hydros.size() + stochastic(others).size();
        Limits.require(data.nameOf(CaseFile.HYDROS), "slots", slotCount, Limits.SLOTS);
        List<Stage> stages = Branching.settle(data, calendar.stages(), observations, slotCount, findings);
        if (options.completeTree()) {
            Branching.requireCompleteTreeFits(stages);
        }

        Samples samples = Samples.of(data, calendar, history, externalInflows);
        SizeChecks.checkCorrelation(data, samples);
        InflowModel inflows = new InflowModel(data, calendar, history, samples, threads, findings);
        List<EntityModel> entities =
                Stream.concat(inflows.entities().stream(), others.stream()).toList();
        List<LagTransition> transitions = LagSchedule.of(calendar, inflows.lagCount());
        observations.check(entities, transitions);

        Correlation correlation =
                Objects.requireNonNullElseGet(data.correlation(), () -> inflows.residualCorrelation(stages));
        CorrelationFactors factors = factor(data, correlation, stochastic(entities), threads, findings);
        Sources sources = new Sources(
                factors,
                data.suppliedTree(),
                observations.replays(),
                observations.residualWindows(),
                observations.branches(),
                selectiveSamples(data, calendar, inflows, options, findings));

        long digest = PastInflowsDigest.of(data.inflows().pastInflows());
        List<Trajectories> observed = observations.trajectories();
        String id = new RunId()
                .settings(data.settings(), options)
                .stages(stages, transitions)
                .entities(entities, digest)
                .correlation(correlation, stages)
                .sources(observed, sources)
                .finish();
        Provenance provenance = new Provenance(
                inflows.statisticsOrigin(data),
                inflows.coefficientsOrigin(data),
                inflows.correlationOrigin(data),
                data.suppliedTree() == null ? Provenance.Origin.GENERATED : Provenance.Origin.GIVEN);
        RunDescription description = new RunDescription(
                id,
                data.name(),
                data.settings(),
                options,
                stages,
                transitions,
                entities,
                correlation,
                observed.stream().map(Trajectories::source).toList(),
                digest,
                provenance,
                List.copyOf(findings));
        return new Study(description, observed, sources);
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

    Trajectories trajectories(ObservedSource source) {
        for (Trajectories set : observed) {
            if (set.source().entityClass() == source.entityClass()
                    && set.source().source().equals(source.source())) {
                return set;
            }
        }
        throw new IllegalArgumentException("The study has no source " + source.source());
    }

    private static List<EntityModel> independentModels(CaseData data, Observations observations) {
        List<EntityModel> models = new ArrayList<>();
        for (EntityClass entityClass : List.of(EntityClass.LOAD, EntityClass.NCS)) {
            int firstSlot = data.hydros().entities().size() + stochastic(models).size();
            List<EntityModel> ofClass = IndependentModels.of(data, entityClass, firstSlot);
            observations.addExternal(entityClass, stochastic(ofClass));
            models.addAll(ofClass);
        }
        return models;
    }

    private static CorrelationFactors factor(
            CaseData data, Correlation correlation, List<Entity> slots, int threads, List<Finding> findings) {
        boolean given = data.correlation() != null;
        if (given) {
            CorrelationChecks.check(correlation, data, findings);
        }
        List<Correlation.Member> members = slots.stream()
                .map(entity -> new Correlation.Member(entity.entityClass(), entity.id()))
                .toList();
        CorrelationFactors factors = new CorrelationFactors(correlation, data.stages(), members, threads);
        findings.addAll(factors.indefiniteMatrices(given ? 0 : ESTIMATED_VARIANCE_TOLERANCE));
        return factors;
    }

    private static Map<Integer, double[][]> selectiveSamples(
            CaseData data, StudyCalendar calendar, InflowModel inflows, RunOptions options, List<Finding> findings) {
        Map<Integer, double[][]> bySeason = new HashMap<>();
        Map<Integer, double[][]> byStage = new HashMap<>();
        for (int stage : stagesOn(SamplingMethod.SELECTIVE, data, calendar)) {
            byStage.put(
                    stage,
                    bySeason.computeIfAbsent(
                            calendar.stages().get(stage).seasonId(), season -> inflows.historicalNoise(stage)));
        }
        if (options.exhaustive() && !byStage.isEmpty()) {
            findings.add(new Finding(
                    "exhaustive-unweighted",
                    "--exhaustive visits selective openings equally often, whatever their probabilities"));
        }
        return byStage;
    }

    /** The positions whose openings are drawn by this method. */
    private static List<Integer> stagesOn(SamplingMethod method, CaseData data, StudyCalendar calendar) {
        return Arrays.stream(StudyCalendar.noiseGroups(calendar.stages()))
                .distinct()
                .filter(leader -> data.suppliedTree() == null
                        && calendar.stages().get(leader).method() == method)
                .boxed()
                .toList();
    }

    private static List<Entity> stochastic(List<EntityModel> models) {
        return models.stream()
                .filter(model -> model.slot() != EntityModel.NO_SLOT)
                .map(EntityModel::entity)
                .toList();
    }
}
