package org.afluente.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
import org.afluente.internal.study.sampling.Offset;

/**
 * A study's stages, and all that a case says of them: their calendar, openings and passes, the rows given by stage,
 * and what they replay. It needs no fitted model.
 *
 * @param data with only the study's stages
 * @param stages with their final number of openings
 * @param whole the case, with the stages before the study's too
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
        List<Finding> findings,
        CaseData whole,
        StudyCalendar wholeCalendar,
        Offset offset) {

    public static Horizon of(CaseData data, RunOptions options, RunOptions.Names names) {
        return from(0, data, new History(data), options, names);
    }

    /** The case's stages from position {@code first} on. The order of the steps decides which error, and which warning, comes first. */
    public static Horizon from(int first, CaseData whole, History history, RunOptions options, RunOptions.Names names) {
        SizeChecks.check(whole);
        List<Finding> findings = new ArrayList<>(whole.reading().findings());
        LawChecks.check(whole, findings);
        CaseData data = PassCounts.ofPaths(Slices.from(first, whole));
        Optional<GraphChecks> graph = GraphChecks.of(data, whole.calendar().graph() != null);
        graph.ifPresent(checks -> checks.checkShape(options, names));
        StudyCalendar wholeCalendar = new StudyCalendar(whole);
        StudyCalendar calendar = first == 0 ? wholeCalendar : new StudyCalendar(data);
        Offset offset = Offset.of(wholeCalendar.stages(), first);
        ReplayPlan replays = new ReplayPlan(data, findings);
        graph.ifPresent(
                checks -> checks.checkSchemes(EntityClass.INFLOW, data.hydros().entities(), findings));
        replays.addExternal(EntityClass.INFLOW, data.hydros().entities());
        int slots = data.hydros().entities().size();
        List<EntityModel> loadsAndNcs = new ArrayList<>();
        for (EntityClass entityClass : List.of(EntityClass.LOAD, EntityClass.NCS)) {
            // From the whole case, or a bus whose remaining stages have no deviation would lose its slot.
            List<EntityModel> ofClass = IndependentModels.of(whole, entityClass, slots).stream()
                    .map(model -> Slices.from(
                            first, data.stages().get(0), model, model.dynamics().newState()))
                    .toList();
            graph.ifPresent(checks -> checks.checkSchemes(entityClass, EntityModel.stochastic(ofClass), findings));
            replays.addExternal(entityClass, EntityModel.stochastic(ofClass));
            loadsAndNcs.addAll(ofClass);
            slots += EntityModel.slots(ofClass).size();
        }
        replays.addHistorical(
                calendar,
                history,
                !stagesOn(SamplingMethod.HISTORICAL_RESIDUALS, data, calendar, offset)
                        .isEmpty());
        SizeLimits.require(data.nameOf(CaseFile.HYDROS), "slots", slots, SizeLimits.SLOTS);
        List<Stage> stages = new Branching(data, offset, findings).settle(calendar.stages(), replays, slots);
        graph.ifPresent(checks -> checks.checkOpenings(stages));
        if (options.completeTree()) {
            Branching.requireCompleteTreeFits(names.completeTree(), stages);
        }
        return new Horizon(
                PassCounts.ofReplays(data, replays),
                history,
                options,
                names,
                calendar,
                stages,
                loadsAndNcs,
                replays,
                findings,
                whole,
                wholeCalendar,
                offset);
    }

    /** The positions whose openings are drawn by this method. */
    public List<Integer> stagesOn(SamplingMethod method) {
        return stagesOn(method, data, calendar, offset);
    }

    private static List<Integer> stagesOn(SamplingMethod method, CaseData data, StudyCalendar calendar, Offset offset) {
        List<Stage> drawing = offset.drawing(calendar.stages());
        return Arrays.stream(StudyCalendar.noiseGroups(calendar.stages()))
                .distinct()
                .filter(leader -> data.suppliedTree() == null
                        && !data.nodesNameScenarios()
                        && drawing.get(leader).method() == method)
                .boxed()
                .toList();
    }
}
