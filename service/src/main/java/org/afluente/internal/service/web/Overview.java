package org.afluente.internal.service.web;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.afluente.avro.ClosedStage;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.service.web.RolledStudy.Hydro;
import org.afluente.internal.service.web.Runs.Run;
import org.jspecify.annotations.Nullable;

/**
 * Every study's newest edition, and the newest of the runs that are no edition's.
 *
 * @param known false while the studies could not be read
 * @param plainRuns how many of those there are
 */
record Overview(boolean known, List<Study> studies, List<Run> runs, int plainRuns) {
    private static final int MOST_RUNS = 100;

    /**
     * @param monthly whether its closed stages and its first are months, and can go by their names
     * @param awaited the hydros that lack the edition's first stage
     * @param lastClosed the start of the last closed stage, in which the {@code estimated} hydros are
     */
    record Study(
            String name,
            History.Edition edition,
            int hydros,
            boolean monthly,
            List<Hydro> awaited,
            @Nullable String lastClosed,
            List<Hydro> estimated) {}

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
        List<Study> studies =
                rolled.values().stream().map(study -> study(study, runs)).toList();
        return new Overview(
                snapshot.studies().value() != null,
                studies,
                plain.stream().limit(MOST_RUNS).toList(),
                plain.size());
    }

    private static Study study(RolledStudy study, @Nullable Runs runs) {
        ListedEdition newest = study.newest();
        List<ClosedStage> closed = study.sum().getClosed();
        List<Integer> estimated = newest.value().getEstimated().stream()
                .filter(id -> study.hydros().containsKey(id))
                .filter(id -> {
                    List<ClosedStage> own =
                            Objects.requireNonNull(study.hydros().get(id)).getClosed();
                    return !own.isEmpty() && own.get(own.size() - 1).getEstimated();
                })
                .toList();
        return new Study(
                newest.study(),
                History.Edition.of(study, study.editions().size(), runs),
                study.hydros().size(),
                Stream.concat(
                                closed.stream().map(stage -> isMonth(stage.getStartDate(), stage.getEndDate())),
                                study.sum().getStages().stream()
                                        .limit(1)
                                        .map(stage -> isMonth(stage.getStartDate(), stage.getEndDate())))
                        .allMatch(each -> each),
                study.named(study.sum().getAwaited()),
                closed.isEmpty() ? null : closed.get(closed.size() - 1).getStartDate(),
                study.named(estimated));
    }

    private static boolean isMonth(String start, String end) {
        return start.endsWith("-01")
                && LocalDate.parse(start).plusMonths(1).toString().equals(end);
    }
}
