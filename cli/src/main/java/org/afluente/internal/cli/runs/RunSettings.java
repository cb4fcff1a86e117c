package org.afluente.internal.cli.runs;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.afluente.avro.CorrelationGroup;
import org.afluente.avro.RunValue;
import org.afluente.avro.StageInfo;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** The choices that a manifest records, by which two runs of one study can be told apart. */
final class RunSettings {
    private RunSettings() {}

    /** Each under the path of its field in the manifest, such as {@code training.iterations}. */
    private static Map<String, Object> of(RunValue manifest) {
        Map<String, Object> settings = new LinkedHashMap<>();
        for (String field : List.of(
                "format",
                "tree_seed",
                "training",
                "simulation",
                "estimation",
                "provenance",
                "truncate_inflows",
                "offset_simulation_seeds",
                "values",
                "exhaustive",
                "complete_tree",
                "backward_samples",
                "matched_openings",
                "correlation_factor")) {
            add(field, manifest.get(field), settings);
        }
        List<StageInfo> stages = manifest.getStages();
        settings.put("stages", stages.size());
        settings.put("start_date", stages.isEmpty() ? "" : stages.get(0).getStartDate());
        settings.put("openings", distinct(stages, StageInfo::getOpenings));
        settings.put("method", distinct(stages, StageInfo::getMethod));
        settings.put(
                "correlation_groups",
                manifest.getCorrelationProfiles().stream()
                        .flatMap(profile -> profile.getGroups().stream())
                        .map(CorrelationGroup::getName)
                        .toList());
        settings.put("past_inflows_digest", HexFormat.of().toHexDigits(manifest.getPastInflowsDigest()));
        return settings;
    }

    /** For each run, its settings that are not the same in all the runs of its study. */
    static Map<String, Map<String, Object>> differences(Map<String, RunValue> manifests) {
        Map<String, Map<String, Object>> settings = new HashMap<>();
        Map<String, List<Map<String, Object>>> byStudy = new HashMap<>();
        manifests.forEach((run, manifest) -> {
            Map<String, Object> own = of(manifest);
            settings.put(run, own);
            byStudy.computeIfAbsent(manifest.getStudy(), study -> new ArrayList<>())
                    .add(own);
        });
        byStudy.values().forEach(RunSettings::keepDifferences);
        return settings;
    }

    private static void keepDifferences(List<Map<String, Object>> runs) {
        Map<String, Set<Object>> seen = new HashMap<>();
        runs.forEach(own -> own.forEach((name, value) ->
                seen.computeIfAbsent(name, key -> new HashSet<>()).add(value)));
        seen.values().removeIf(values -> values.size() < 2);
        runs.forEach(own -> own.keySet().retainAll(seen.keySet()));
        // Runs that agree in every setting differ in their numbers, which the manifest does not hold.
        runs.stream().collect(Collectors.groupingBy(Map::copyOf)).values().stream()
                .filter(alike -> alike.size() > 1)
                .forEach(alike -> alike.forEach(own -> own.put("case_files", "differ")));
    }

    private static void add(String path, @Nullable Object value, Map<String, Object> settings) {
        if (value instanceof IndexedRecord group) {
            group.getSchema()
                    .getFields()
                    .forEach(field -> add(path + "." + field.name(), group.get(field.pos()), settings));
        } else if (value instanceof List<?> list) {
            settings.put(path, List.copyOf(list));
        } else {
            settings.put(path, value == null ? "none" : value);
        }
    }

    private static Object distinct(List<StageInfo> stages, Function<StageInfo, Object> field) {
        List<Object> values = stages.stream().map(field).distinct().toList();
        return values.size() == 1 ? values.get(0) : values;
    }
}
