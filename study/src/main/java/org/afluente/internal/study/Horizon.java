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
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.EntityModel;

/**
 * A study's stages, and all that a case says of them: their calendar, openings and passes, the rows given by stage,
 * and what they replay. It needs no fitted model.
 *
 * @param stages with their final number of openings
 */
public record Horizon(
        CaseData data,
        History history,
        RunOptions options,
        RunOptions.Names names,
        StudyCalendar calendar,
        List<Stage> stages,
        List<EntityModel> loadsAndNcs,
        ReplayPlan replays,
        List<Finding> findings) {
    /** The order of the steps decides which error, and which warning, comes first. */
    public static Horizon of(CaseData data, RunOptions options, RunOptions.Names names) {
        SizeChecks.check(data);
        List<Finding> findings = new ArrayList<>(data.reading().findings());
        StudyCalendar calendar = new StudyCalendar(data);
        History history = new History(data);
        ReplayPlan replays = new ReplayPlan(data, findings);
        replays.addExternal(EntityClass.INFLOW, data.hydros().entities());
        int slots = data.hydros().entities().size();
        List<EntityModel> loadsAndNcs = new ArrayList<>();
        for (EntityClass entityClass : List.of(EntityClass.LOAD, EntityClass.NCS)) {
            List<EntityModel> ofClass = IndependentModels.of(data, entityClass, slots);
            replays.addExternal(entityClass, EntityModel.stochastic(ofClass));
            loadsAndNcs.addAll(ofClass);
            slots += EntityModel.slots(ofClass).size();
        }
        replays.addHistorical(
                calendar,
                history,
                !stagesOn(SamplingMethod.HISTORICAL_RESIDUALS, data, calendar).isEmpty());
        SizeLimits.require(data.nameOf(CaseFile.HYDROS), "slots", slots, SizeLimits.SLOTS);
        List<Stage> stages = new Branching(data, findings).settle(calendar.stages(), replays, slots);
        if (options.completeTree()) {
            Branching.requireCompleteTreeFits(names.completeTree(), stages);
        }
        return new Horizon(data, history, options, names, calendar, stages, loadsAndNcs, replays, findings);
    }

    /** The positions whose openings are drawn by this method. */
    static List<Integer> stagesOn(SamplingMethod method, CaseData data, StudyCalendar calendar) {
        return Arrays.stream(StudyCalendar.noiseGroups(calendar.stages()))
                .distinct()
                .filter(leader -> data.suppliedTree() == null
                        && calendar.stages().get(leader).method() == method)
                .boxed()
                .toList();
    }
}
