package org.afluente.internal.casefile;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.tables.json.JsonValue;

/** The inflows before the study, from initial_conditions.json or from boundary_conditions.json, which replaces it. */
record InitialConditions(SortedMap<Integer, double[]> pastInflows, List<FlowSeries> recentObservations) {
    static InitialConditions read(CaseFolder folder, Roster hydros) {
        Optional<String> initial = folder.jsonName(CaseFile.INITIAL_CONDITIONS);
        Optional<String> boundary = folder.jsonName(CaseFile.BOUNDARY_CONDITIONS);
        if (initial.isPresent() && boundary.isPresent()) {
            throw new InputException(
                    boundary.get() + " and " + initial.get(),
                    "both give the state before the study",
                    "Keep one and move the other out of the case. The first is Novomodelo's, and the second Cobre's.");
        }
        return folder.json(CaseFile.BOUNDARY_CONDITIONS, root -> ofBoundary(root, hydros))
                .or(() -> folder.json(CaseFile.INITIAL_CONDITIONS, root -> ofInitial(root, hydros)))
                .orElse(new InitialConditions(Collections.emptySortedMap(), List.of()));
    }

    /** Only the days before the study make its lags. Novomodelo refuses a row that has others. */
    void warnOfIdleRows(LocalDate start, CaseFolder folder) {
        List<String> late = new ArrayList<>();
        List<Integer> stale = new ArrayList<>();
        for (FlowSeries series : recentObservations) {
            int[] ends = Objects.requireNonNull(series.endDays());
            if (ends[ends.length - 1] < start.minusYears(1).toEpochDay()) {
                stale.add(series.hydroId());
            }
            IntStream.range(0, ends.length)
                    .filter(row -> ends[row] > start.toEpochDay())
                    .forEach(row -> late.add(
                            "hydro " + series.hydroId() + " from " + LocalDate.ofEpochDay(series.startDays()[row])));
        }
        String place = folder.jsonName(CaseFile.BOUNDARY_CONDITIONS)
                .map(name -> name + ", recent_inflows")
                .orElseGet(() -> folder.fileNames().get(CaseFile.INITIAL_CONDITIONS) + ", recent_observations");
        if (!stale.isEmpty()) {
            folder.warn(
                    "observations-stale",
                    place + ": all the rows of hydros " + Text.list(stale)
                            + " end over a year before the study starts on " + start
                            + ", so they give none of the newest lags. Check their dates.");
        }
        if (!late.isEmpty()) {
            folder.warn(
                    "observations-in-study",
                    place + ": the days from " + start + " on lie inside the study and are not used, in "
                            + Text.count(late.size(), "row") + ": " + Text.list(late)
                            + ". Start the first stage after them, or give them as measurements.");
        }
    }

    private static InitialConditions ofInitial(JsonValue root, Roster hydros) {
        SortedMap<Integer, double[]> past = pastInflows(root.get("past_inflows"), hydros);
        JsonValue list = root.get("recent_observations");
        SortedMap<Integer, List<JsonValue>> rows = list.list().stream()
                .collect(Collectors.groupingBy(
                        row -> hydros.id(row.get("hydro_id")), TreeMap::new, Collectors.toList()));
        List<FlowSeries> recent = new ArrayList<>();
        rows.forEach((hydroId, ofHydro) -> recent.add(series(hydroId, ofHydro, list)));
        return new InitialConditions(past, recent);
    }

    private static InitialConditions ofBoundary(JsonValue root, Roster hydros) {
        List<FlowSeries> recent = new ArrayList<>();
        for (JsonValue entry : root.get("hydros").byId("hydro_id").values()) {
            int hydroId = hydros.id(entry.get("hydro_id"));
            JsonValue list = entry.get("recent_inflows");
            if (!list.list().isEmpty()) {
                recent.add(series(hydroId, list.list(), list));
            }
        }
        return new InitialConditions(Collections.emptySortedMap(), recent);
    }

    private static SortedMap<Integer, double[]> pastInflows(JsonValue list, Roster hydros) {
        SortedMap<Integer, double[]> inflows = new TreeMap<>();
        for (JsonValue entry : list.byId("hydro_id").values()) {
            double[] values = entry.get("values_m3s").numbers();
            JsonValue seasons = entry.get("season_ids");
            if (seasons.isPresent() && seasons.list().size() != values.length) {
                throw seasons.error("its length differs from that of values_m3s", "Give one season for each value.");
            }
            inflows.put(hydros.id(entry.get("hydro_id")), values);
        }
        return inflows;
    }

    /** {@code list} holds the entries, perhaps among those of other hydros. */
    private static FlowSeries series(int hydroId, List<JsonValue> entries, JsonValue list) {
        FlowRows rows = new FlowRows();
        for (JsonValue entry : entries) {
            int start = day(entry.get("start_date"));
            int end = day(entry.get("end_date"));
            if (end <= start) {
                throw entry.get("end_date")
                        .error("the end is not after the start", "Give the first day after the period.");
            }
            rows.add(start, end, entry.get("value_m3s").number());
        }
        return rows.series(
                hydroId,
                (earlier, later) -> list.error(
                        "the observations of hydro " + hydroId + " from " + LocalDate.ofEpochDay(earlier) + " and from "
                                + LocalDate.ofEpochDay(later) + " overlap",
                        "Remove or shorten one of the two."));
    }

    private static int day(JsonValue date) {
        return (int) date.date().toEpochDay();
    }
}
