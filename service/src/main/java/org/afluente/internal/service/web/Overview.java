package org.afluente.internal.service.web;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.service.web.Runs.Run;

/**
 * Every study's newest edition, and the newest of the runs that are no edition's.
 *
 * @param known false while the studies could not be read
 * @param plainRuns how many of those there are
 */
record Overview(boolean known, List<StudyState> studies, List<Run> runs, int plainRuns) {
    private static final int MOST_RUNS = 100;

    static Overview of(Snapshot snapshot) {
        Map<String, RolledStudy> rolled =
                Objects.requireNonNullElse(snapshot.studies().value(), Map.of());
        Set<String> listed = rolled.values().stream()
                .flatMap(study -> study.editions().stream().map(ListedEdition::run))
                .collect(Collectors.toSet());
        Runs runs = snapshot.runs().value();
        List<Run> plain = runs == null
                ? List.of()
                : runs.byId().values().stream()
                        .filter(run -> !listed.contains(run.run()))
                        .toList();
        return new Overview(
                snapshot.studies().value() != null,
                rolled.values().stream()
                        .map(study -> StudyState.of(study, runs))
                        .toList(),
                plain.stream().limit(MOST_RUNS).toList(),
                plain.size());
    }
}
