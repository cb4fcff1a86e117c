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
    /** The key that names any law. Novomodelo has another for its own two. */
    public static final String LAW_KEY = "estimation.noise";

    /**
     * What was read, with file names relative to the case, the warnings that reading gave, and the overrides used.
     *
     * @param lawKey the key of config.json that chose the noise law
     * @param novomodeloSign the file, key or value that shows the case to be Novomodelo's; null for any other case
     */
    public record Reading(
            String caseName,
            Map<CaseFile, String> fileNames,
            List<Finding> findings,
            Overrides overrides,
            String lawKey,
            @Nullable String novomodeloSign) {
        public Reading(String caseName, Map<CaseFile, String> fileNames, List<Finding> findings) {
            this(caseName, fileNames, findings, Overrides.NONE, LAW_KEY, null);
        }

        public Reading withoutFindings() {
            return new Reading(caseName, fileNames, List.of(), overrides, lawKey, novomodeloSign);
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

    /** The file that gives the inflows before the study, or would give them. */
    public CaseFile conditionsFile() {
        return reading.fileNames().containsKey(CaseFile.BOUNDARY_CONDITIONS)
                ? CaseFile.BOUNDARY_CONDITIONS
                : CaseFile.INITIAL_CONDITIONS;
    }

    /** The keys of {@link #conditionsFile} that hold those inflows. */
    public List<String> conditionsKeys() {
        return conditionsFile() == CaseFile.BOUNDARY_CONDITIONS
                ? List.of("recent_inflows")
                : List.of("past_inflows", "recent_observations");
    }

    /** The history as the fit takes it, for messages. */
    public String nameOfFittedHistory() {
        YearRange years = settings.estimation().historyYears();
        return nameOf(CaseFile.INFLOW_HISTORY) + (years == null ? "" : ", in the history_years " + years.describe());
    }

    /** Where the setting with this dotted key was written, for messages. {@link #LAW_KEY} stands for either key of the law. */
    public String placeOf(String key) {
        String written = key.equals(LAW_KEY) ? reading.lawKey() : key;
        return reading.overrides().placeOf(written).orElseGet(() -> nameOf(CaseFile.CONFIG) + ", " + written);
    }
}
