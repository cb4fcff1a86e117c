package org.afluente.internal.study.inflow;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Stage;

/** Which season of a {@link FitSample} each stage of a horizon lies in. */
public final class StageKeys {
    private final StudyCalendar calendar;
    private final FitSample sample;
    private final List<List<Integer>> cycles;

    /** Study stages first, so that a season's model is that of its earliest study stage. */
    private final Map<Integer, Integer> byStageId = new LinkedHashMap<>();

    public StageKeys(CaseData data, StudyCalendar calendar, FitSample sample) {
        this.calendar = calendar;
        this.sample = sample;
        cycles = sample.isEmpty() ? calendar.seasonOrders() : sample.cycles();
        for (Stage stage : calendar.stages()) {
            int key = sample.byStage() ? sample.loneStageIds().indexOf(stage.id()) : stage.seasonId();
            if (!sample.isEmpty() && cycleOf(key) < 0) {
                throw new IllegalArgumentException("The model was not fitted to the season of stage " + stage.id());
            }
            byStageId.put(stage.id(), key);
        }
        for (Stage stage : data.calendar().preStudyStages()) {
            boolean stated = stage.seasonId() != Stage.NO_SEASON && !sample.byStage();
            byStageId.put(stage.id(), stated ? stage.seasonId() : at(stage.id()));
        }
    }

    /** The key at a stage position, which is negative before the study. */
    public int at(int position) {
        if (position >= 0) {
            return ofStage(calendar.stages().get(position).id());
        }
        return sample.byStage() ? Stage.NO_SEASON : calendar.seasonBeforeStudy(-position);
    }

    public int ofStage(int stageId) {
        return byStageId.getOrDefault(stageId, Stage.NO_SEASON);
    }

    Map<Integer, Integer> byStageId() {
        return byStageId;
    }

    List<List<Integer>> cycles() {
        return cycles;
    }

    /** The cycle that holds a key, or -1. */
    public int cycleOf(int key) {
        for (int cycle = 0; cycle < cycles.size(); cycle++) {
            if (cycles.get(cycle).contains(key)) {
                return cycle;
            }
        }
        return -1;
    }

    public int indexOf(int key) {
        return cycles.get(cycleOf(key)).indexOf(key);
    }
}
