package org.afluente.internal.service.web;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.afluente.avro.ClosedStage;
import org.afluente.avro.OutlookValue;
import org.afluente.internal.service.web.RolledStudy.Hydro;
import org.jspecify.annotations.Nullable;

/**
 * Where a study stands.
 *
 * @param period "month" or "week" if its closed stages and its first are all that, and else "stage"
 * @param awaited the hydros that lack the edition's first stage
 * @param late whether another hydro is known to have that stage
 * @param lastClosed the start of the last closed stage, in which the {@code estimated} hydros are, and the {@code largest} noise
 */
record StudyState(
        String name,
        History.Edition edition,
        int hydros,
        String period,
        List<Hydro> awaited,
        boolean late,
        @Nullable String lastClosed,
        List<Hydro> estimated,
        @Nullable Largest largest,
        int earlierWarnings) {

    record Largest(Hydro hydro, double noise) {}

    static StudyState of(RolledStudy study, @Nullable Runs runs) {
        List<Hydro> estimated = new ArrayList<>();
        Largest largest = null;
        for (Map.Entry<Integer, OutlookValue> each : study.hydros().entrySet()) {
            ClosedStage last = lastClosed(each.getValue());
            Hydro hydro = new Hydro(each.getKey(), each.getValue().getName());
            if (last != null && last.getEstimated()) {
                estimated.add(hydro);
            } else if (last != null
                    && last.getNoise() != null
                    && (largest == null || Math.abs(last.getNoise()) > Math.abs(largest.noise))) {
                largest = new Largest(hydro, last.getNoise());
            }
        }
        ClosedStage last = lastClosed(study.sum());
        return new StudyState(
                study.newest().study(),
                History.Edition.of(study, study.editions().size(), runs),
                study.hydros().size(),
                period(study.sum()),
                study.named(study.sum().getAwaited()),
                study.hydros().values().stream().anyMatch(StudyState::hasReported),
                last == null ? null : last.getStartDate(),
                estimated,
                largest,
                Surprise.earlierWarnings(study).size());
    }

    private static @Nullable ClosedStage lastClosed(OutlookValue outlook) {
        List<ClosedStage> closed = outlook.getClosed();
        return closed.isEmpty() ? null : closed.get(closed.size() - 1);
    }

    /** A hydro whose inflow is certain is never awaited, so that shows nothing. */
    private static boolean hasReported(OutlookValue hydro) {
        return hydro.getAwaited().isEmpty()
                && hydro.getStages().stream().limit(1).anyMatch(first -> first.getP05() < first.getP95());
    }

    private static String period(OutlookValue outlook) {
        List<String> periods = Stream.concat(
                        outlook.getClosed().stream().map(stage -> period(stage.getStartDate(), stage.getEndDate())),
                        outlook.getStages().stream()
                                .limit(1)
                                .map(stage -> period(stage.getStartDate(), stage.getEndDate())))
                .distinct()
                .toList();
        return periods.size() == 1 ? periods.get(0) : "stage";
    }

    private static String period(String startDate, String endDate) {
        LocalDate start = LocalDate.parse(startDate);
        LocalDate end = LocalDate.parse(endDate);
        return start.getDayOfMonth() == 1 && end.equals(start.plusMonths(1))
                ? "month"
                : end.equals(start.plusWeeks(1)) ? "week" : "stage";
    }
}
