package org.afluente.internal.casefile;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.history.SuspectCode;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.tables.table.Table;

/** Reads inflow_history, whose rows have one date or, from Cobre 0.13, a start and an exclusive end. */
final class HistoryTable {

    private final Table table;
    private final Roster hydros;
    private final int hydro;
    private final int start;
    private final int end;
    private final int value;

    HistoryTable(Table table, Roster hydros) {
        this.table = table;
        this.hydros = hydros;
        hydro = table.require("hydro_id");
        start = table.require("date", "start_date");
        end = start == table.find("start_date") ? table.require("end_date") : Table.ABSENT;
        value = table.require("value_m3s");
    }

    /** By ascending hydro id. */
    List<FlowSeries> read(CaseFolder folder) {
        FlowRows[] rows = Stream.generate(FlowRows::new).limit(hydros.size()).toArray(FlowRows[]::new);
        boolean warned = false;
        for (long count = 0; table.next(); count++) {
            FlowRows.requireRoom(table.name(), count);
            FlowRows ofHydro = rows[hydros.rank(table, hydro)];
            double flow = table.numberOrNaN(value);
            int day = table.day(start);
            ofHydro.add(day, FlowRows.endDay(table, end, day), flow);
            if (!warned && FlowRows.isGapCode(flow)) {
                warned = true;
                folder.warn(
                        "gap-code",
                        table.name() + ", " + table.row() + ": " + table.text(value)
                                + " is read as a flow. If it marks a gap, write NA.");
            }
        }
        List<FlowSeries> history = IntStream.range(0, rows.length)
                .filter(rank -> !rows[rank].isEmpty())
                .mapToObj(rank -> rows[rank].series(
                        hydros.id(rank), (earlier, later) -> conflict(hydros.id(rank), earlier, later)))
                .toList();
        table.doubts().forEach(doubt -> folder.warn("time-zone", table.name() + ": " + doubt));
        history.forEach(series -> warnOfSuspects(series, folder));
        return history;
    }

    /** The values stay, since a case says exactly what to fit. A lone -1 or -9 is too likely a real flow to warn of. */
    private void warnOfSuspects(FlowSeries series, CaseFolder folder) {
        for (SuspectCode suspect : SuspectCode.among(series.valuesM3s())) {
            if (!FlowRows.isGapCode(suspect.value()) && (suspect.isRepeated() || Math.abs(suspect.value()) > 9)) {
                int first = IntStream.range(0, series.valuesM3s().length)
                        .filter(row -> series.valuesM3s()[row] == suspect.value())
                        .findFirst()
                        .orElseThrow();
                folder.warn(
                        "gap-code",
                        table.name() + ": hydro " + series.hydroId() + " has " + suspect.text() + " in "
                                + Text.count(suspect.count(), "row") + ", from "
                                + LocalDate.ofEpochDay(series.startDays()[first])
                                + ", far outside its other values. It is read as a flow. If it marks a gap, write NA.");
            }
        }
    }

    private InputException conflict(int hydroId, int earlier, int later) {
        return FlowRows.locate(
                table,
                row -> row.integer(hydro) == hydroId && (row.day(start) == earlier || row.day(start) == later)
                        ? List.of(row.day(start), FlowRows.endDay(row, end, row.day(start)), row.numberOrNaN(value))
                        : null,
                "hydro " + hydroId + " has two different values for " + LocalDate.ofEpochDay(later));
    }
}
