package org.afluente.internal.study.sampling;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.Stage;

/**
 * Where a run starts in its case. Draws go by a stage's position in the case, so every edition has the same ones.
 *
 * @param first the position of the run's first stage
 * @param leaderPosition that of the stage whose noise it shares, which may be an earlier one
 */
public record Offset(int first, int leaderPosition, Stage leader) {
    public static Offset of(List<Stage> caseStages, int first) {
        int leader = StudyCalendar.noiseGroups(caseStages)[first];
        return new Offset(first, leader, caseStages.get(leader));
    }

    /** The run's stages, with the leader in place of the first: those whose ids, methods and profiles draw the noise. */
    public List<Stage> drawing(List<Stage> stages) {
        List<Stage> drawing = new ArrayList<>(stages);
        drawing.set(0, leader.withOpenings(stages.get(0).openings()));
        return drawing;
    }

    /** How many openings the leader of the run's first stage has. */
    public int leaderOpenings(Stage firstStage) {
        return (leaderPosition < first ? leader : firstStage).openings();
    }

    /** The position that seeds a stage's picks. */
    int of(int stage) {
        return first + stage;
    }

    /** The position that seeds the fresh noise of a stage which leads its group within the run. */
    int ofLeader(int stage) {
        return stage == 0 ? leaderPosition : first + stage;
    }
}
