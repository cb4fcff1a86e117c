package org.afluente.internal.casefile;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.tables.json.JsonValue;

/** The inflows before the study, from initial_conditions.json. */
record InitialConditions(SortedMap<Integer, double[]> pastInflows, List<FlowSeries> recentObservations) {
    static InitialConditions read(CaseFolder folder, Roster hydros) {
        return folder.json(CaseFile.INITIAL_CONDITIONS)
                .map(root -> new InitialConditions(
                        pastInflows(root.get("past_inflows"), hydros), recent(root.get("recent_observations"), hydros)))
                .orElse(new InitialConditions(Collections.emptySortedMap(), List.of()));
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

    private static List<FlowSeries> recent(JsonValue list, Roster hydros) {
        SortedMap<Integer, FlowRows> rows = new TreeMap<>();
        for (JsonValue entry : list.list()) {
            int start = day(entry.get("start_date"));
            int end = day(entry.get("end_date"));
            if (end <= start) {
                throw entry.get("end_date")
                        .error("the end is not after the start", "Give the first day after the period.");
            }
            rows.computeIfAbsent(hydros.id(entry.get("hydro_id")), unused -> new FlowRows())
                    .add(start, end, entry.get("value_m3s").number());
        }
        List<FlowSeries> series = new ArrayList<>();
        rows.forEach((hydroId, ofHydro) -> series.add(ofHydro.series(
                hydroId,
                (earlier, later) -> list.error(
                        "the observations of hydro " + hydroId + " from " + LocalDate.ofEpochDay(earlier) + " and from "
                                + LocalDate.ofEpochDay(later) + " overlap",
                        "Remove or shorten one of the two."))));
        return series;
    }

    private static int day(JsonValue date) {
        return (int) date.date().toEpochDay();
    }
}
