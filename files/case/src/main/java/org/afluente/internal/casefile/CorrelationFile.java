package org.afluente.internal.casefile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.tables.json.JsonValue;
import org.afluente.internal.tables.text.TypedText;

/** Reads correlation.json. Whether its matrices are correlations is the model's to check. */
final class CorrelationFile {
    private CorrelationFile() {}

    static Correlation read(
            JsonValue root, Function<EntityClass, Roster> rosters, StagesFile stages, CaseFolder folder) {
        JsonValue method = root.get("method");
        if (!Set.of("spectral", "cholesky").contains(TypedText.key(method.textOr("spectral")))) {
            folder.warn(
                    "correlation-method",
                    method.place() + ": " + TypedText.quote(method.text())
                            + " is not a known method; spectral is used.");
        }
        JsonValue profiles = root.get("profiles").required();
        SortedMap<String, Correlation.Profile> byName = new TreeMap<>();
        for (String key : profiles.keys()) {
            String name = TypedText.clean(key);
            List<Correlation.Group> groups = profiles.get(key).get("correlation_groups").required().list().stream()
                    .map(group -> group(group, rosters))
                    .toList();
            if (byName.put(name, new Correlation.Profile(name, groups)) != null) {
                throw profiles.error("two profiles are named " + TypedText.quote(name), "Rename one of them.");
            }
        }
        if (byName.size() > 1 && !byName.containsKey(Correlation.DEFAULT_PROFILE)) {
            throw profiles.error(
                    "there are several profiles and none is named \"default\"",
                    "Give that name to the profile of unscheduled stages.");
        }
        SortedMap<Integer, String> schedule = new TreeMap<>();
        root.get("schedule").byId("stage_id").forEach((stageId, entry) -> {
            JsonValue name = entry.get("profile_name");
            if (!byName.containsKey(name.text())) {
                throw name.error("there is no profile " + TypedText.quote(name.text()), "Use a name from profiles.");
            }
            if (stageId >= 0) {
                schedule.put(stages.studyStageAt(entry.get("stage_id")).id(), name.text());
            }
        });
        return new Correlation(List.copyOf(byName.values()), schedule);
    }

    private static Correlation.Group group(JsonValue group, Function<EntityClass, Roster> rosters) {
        List<Correlation.Member> members = new ArrayList<>();
        for (JsonValue entity : group.get("entities").required().list()) {
            EntityClass entityClass = entity.get("type").choice(EntityClass.class);
            members.add(new Correlation.Member(
                    entityClass, rosters.apply(entityClass).id(entity.get("id"))));
        }
        JsonValue rows = group.get("matrix").required();
        double[][] matrix = rows.list().stream().map(JsonValue::numbers).toArray(double[][]::new);
        if (matrix.length != members.size() || Arrays.stream(matrix).anyMatch(row -> row.length != members.size())) {
            throw rows.error(
                    "the matrix is not " + members.size() + " by " + members.size(),
                    "Give one row and one column for each of the entities.");
        }
        return new Correlation.Group(group.get("name").textOr(""), members, matrix);
    }
}
