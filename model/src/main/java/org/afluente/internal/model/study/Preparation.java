package org.afluente.internal.model.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.calendar.LagSchedule;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.correlation.CorrelationChecks;
import org.afluente.internal.model.correlation.CorrelationFactors;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.par.PastInflowsDigest;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.sampling.SamplerInputs;
import org.afluente.internal.model.sampling.TrajectorySet;

/** The steps that turn a case into a study. Their order decides which error, and which warning, comes first. */
final class Preparation {
    /** With gaps, each pair of hydros is correlated over other years, which leaves a matrix slightly indefinite. */
    private static final double ESTIMATED_VARIANCE_TOLERANCE = 0.1;

    private final CaseData data;
    private final RunOptions options;
    private final RunOptions.Names names;
    private final List<Finding> findings = new ArrayList<>();
    private final StudyCalendar calendar;
    private final ReplayPlan replays;

    Preparation(CaseData data, RunOptions options, RunOptions.Names names) {
        SizeChecks.check(data);
        this.data = data;
        this.options = options;
        this.names = names;
        findings.addAll(data.reading().findings());
        calendar = new StudyCalendar(data);
        replays = new ReplayPlan(data, names, findings);
    }

    Study study(int threads) {
        History history = new History(data, findings);
        ExternalSet externalInflows =
                replays.addExternal(EntityClass.INFLOW, data.hydros().entities());
        List<EntityModel> loadsAndNcs = independentModels();
        boolean treeReplaysHistory =
                !stagesOn(SamplingMethod.HISTORICAL_RESIDUALS).isEmpty();
        replays.addHistorical(calendar, history, treeReplaysHistory);
        List<Stage> stages = settleOpenings(nextSlot(loadsAndNcs));

        InflowModel inflows = new InflowModel(data, calendar, history, externalInflows, threads, findings);
        RunDescription.Model model = assemble(stages, inflows, loadsAndNcs);
        SamplerInputs sources = replays.samplerInputs(factor(model, threads), selectiveSamples(inflows));
        return new Study(describe(model, inflows.provenance(), sources), sources);
    }

    private List<EntityModel> independentModels() {
        List<EntityModel> models = new ArrayList<>();
        for (EntityClass entityClass : List.of(EntityClass.LOAD, EntityClass.NCS)) {
            List<EntityModel> ofClass = IndependentModels.of(data, entityClass, nextSlot(models));
            replays.addExternal(entityClass, stochastic(ofClass));
            models.addAll(ofClass);
        }
        return models;
    }

    private int nextSlot(List<EntityModel> afterHydros) {
        return data.hydros().entities().size() + stochastic(afterHydros).size();
    }

    private List<Stage> settleOpenings(int slots) {
        SizeLimits.require(data.nameOf(CaseFile.HYDROS), "slots", slots, SizeLimits.SLOTS);
        List<Stage> stages = new Branching(data, findings).settle(calendar.stages(), replays, slots);
        if (options.completeTree()) {
            Branching.requireCompleteTreeFits(names.completeTree(), stages);
        }
        return stages;
    }

    private RunDescription.Model assemble(List<Stage> stages, InflowModel inflows, List<EntityModel> loadsAndNcs) {
        List<EntityModel> entities = new ArrayList<>(inflows.entities());
        entities.addAll(loadsAndNcs);
        List<LagTransition> transitions = LagSchedule.of(calendar, inflows.lagCount());
        replays.check(EntityModel.slots(entities), transitions);
        return new RunDescription.Model(stages, transitions, List.copyOf(entities), inflows.correlation());
    }

    private CorrelationFactors factor(RunDescription.Model model, int threads) {
        boolean given = data.correlation() != null;
        if (given) {
            CorrelationChecks.check(model.correlation(), data, findings);
        }
        List<Entity> slots = stochastic(model.entities());
        CorrelationFactors factors = new CorrelationFactors(model.correlation(), data.stages(), slots, threads);
        findings.addAll(factors.indefiniteMatrices(given ? 0 : ESTIMATED_VARIANCE_TOLERANCE));
        return factors;
    }

    private Map<Integer, double[][]> selectiveSamples(InflowModel inflows) {
        Map<Integer, double[][]> bySeason = new HashMap<>();
        Map<Integer, double[][]> byStage = new HashMap<>();
        for (int stage : stagesOn(SamplingMethod.SELECTIVE)) {
            int season = calendar.stages().get(stage).seasonId();
            byStage.put(stage, bySeason.computeIfAbsent(season, absent -> inflows.historicalNoise(stage)));
        }
        if (options.exhaustive() && !byStage.isEmpty()) {
            findings.add(new Finding(
                    "exhaustive-unweighted",
                    names.exhaustive() + " visits selective openings equally often, whatever their probabilities"));
        }
        return byStage;
    }

    private RunDescription describe(RunDescription.Model model, Provenance provenance, SamplerInputs sources) {
        long digest = PastInflowsDigest.of(data.inflows().pastInflows());

        return new RunDescription(
                RunId.of(data.settings(), options, model, digest, sources),
                new RunDescription.Lineage(data.reading().caseName(), digest, provenance),
                data.settings(),
                options,
                model,
                sources.observed().stream().map(TrajectorySet::source).toList(),
                List.copyOf(findings));
    }

    /** The positions whose openings are drawn by this method. */
    private List<Integer> stagesOn(SamplingMethod method) {
        List<Stage> stages = calendar.stages();
        return Arrays.stream(StudyCalendar.noiseGroups(stages))
                .distinct()
                .filter(leader ->
                        data.suppliedTree() == null && stages.get(leader).method() == method)
                .boxed()
                .toList();
    }

    private static List<Entity> stochastic(List<EntityModel> models) {
        return EntityModel.slots(models).stream().map(EntityModel::entity).toList();
    }
}
