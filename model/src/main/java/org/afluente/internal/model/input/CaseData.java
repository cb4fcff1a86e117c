package org.afluente.internal.model.input;

import java.util.List;
import java.util.Map;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.jspecify.annotations.Nullable;

/**
 * A case as read: each row is valid on its own, unique, and refers to known entities and stages. What spans rows or
 * files is the model's to check.
 *
 * @param correlation null where the case has no such file
 */
public record CaseData(
        Reading reading,
        Settings settings,
        Calendar calendar,
        Classes classes,
        InflowData inflows,
        @Nullable Correlation correlation,
        @Nullable SuppliedTree suppliedTree) {
    /** What was read, with file names relative to the case, the warnings that reading gave, and the overrides used. */
    public record Reading(
            String caseName, Map<CaseFile, String> fileNames, List<Finding> findings, Overrides overrides) {
        public Reading(String caseName, Map<CaseFile, String> fileNames, List<Finding> findings) {
            this(caseName, fileNames, findings, Overrides.NONE);
        }
    }

    /** Both lists are by ascending id. Pre-study stages have negative ids. Without a graph, the stages form a chain. */
    public record Calendar(
            List<Stage> stages,
            List<Stage> preStudyStages,
            @Nullable Seasons seasons,
            @Nullable PolicyGraph graph) {
        public Calendar(List<Stage> stages, List<Stage> preStudyStages, @Nullable Seasons seasons) {
            this(stages, preStudyStages, seasons, null);
        }
    }

    public record Classes(ClassData hydros, ClassData loads, ClassData ncs) {}

    public CaseData with(Settings otherSettings, Calendar otherCalendar) {
        return new CaseData(reading, otherSettings, otherCalendar, classes, inflows, correlation, suppliedTree);
    }

    /** See {@link PolicyGraph#namesScenarios}. */
    public boolean nodesNameScenarios() {
        PolicyGraph graph = calendar.graph();
        return graph != null && graph.namesScenarios();
    }

    public List<Stage> stages() {
        return calendar.stages();
    }

    public ClassData hydros() {
        return classes.hydros();
    }

    public ClassData of(EntityClass entityClass) {
        return switch (entityClass) {
            case INFLOW -> classes.hydros();
            case LOAD -> classes.loads();
            case NCS -> classes.ncs();
        };
    }

    public String nameOf(CaseFile file) {
        return reading.fileNames().getOrDefault(file, file.stem());
    }

    /** Where the setting with this dotted key was written, for messages. */
    public String placeOf(String key) {
        return reading.overrides().placeOf(key).orElseGet(() -> nameOf(CaseFile.CONFIG) + ", " + key);
    }
}
