package org.afluente.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.EntityModel;

/**
 * A study's stages, and all that a case says of them: their calendar, openings and passes, the rows given by stage,
 * and what they replay. It needs no fitted model.
 */
public final class Horizon {
    private final CaseData data;
    private final History history;
    private final RunOptions options;
    private final RunOptions.Names names;
    private final List<Finding> findings = new ArrayList<>();
    private final StudyCalendar calendar;
    private final ReplayPlan replays;
    private final List<EntityModel> loadsAndNcs;
    private final List<Stage> stages;

    /** The order of the steps decides which error, and which warning, comes first. */
    public Horizon(CaseData data, History history, RunOptions options, RunOptions.Names names) {
        SizeChecks.check(data);
        this.data = data;
        this.history = history;
        this.options = options;
        this.names = names;
        findings.addAll(data.reading().findings());
        calendar = new StudyCalendar(data);
        replays = new ReplayPlan(data, findings);
        replays.addExternal(EntityClass.INFLOW, data.hydros().entities());
        loadsAndNcs = independentModels();
        replays.addHistorical(
                calendar,
                history,
                !stagesOn(SamplingMethod.HISTORICAL_RESIDUALS).isEmpty());
        stages = settleOpenings(nextSlot(loadsAndNcs));
    }

    CaseData data() {
        return data;
    }

    StudyCalendar calendar() {
        return calendar;
    }

    History history() {
        return history;
    }

    RunOptions options() {
        return options;
    }

    RunOptions.Names names() {
        return names;
    }

    List<Finding> findings() {
        return findings;
    }

    ReplayPlan replays() {
        return replays;
    }

    List<EntityModel> loadsAndNcs() {
        return loadsAndNcs;
    }

    /** With their final number of openings. */
    List<Stage> stages() {
        return stages;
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
        List<Stage> settled = new Branching(data, findings).settle(calendar.stages(), replays, slots);
        if (options.completeTree()) {
            Branching.requireCompleteTreeFits(names.completeTree(), settled);
        }
        return settled;
    }

    /** The positions whose openings are drawn by this method. */
    List<Integer> stagesOn(SamplingMethod method) {
        return Arrays.stream(StudyCalendar.noiseGroups(calendar.stages()))
                .distinct()
                .filter(leader -> data.suppliedTree() == null
                        && calendar.stages().get(leader).method() == method)
                .boxed()
                .toList();
    }

    static List<Entity> stochastic(List<EntityModel> models) {
        return EntityModel.slots(models).stream().map(EntityModel::entity).toList();
    }
}
