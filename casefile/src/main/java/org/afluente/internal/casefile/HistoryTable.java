package org.afluente.internal.casefile;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.casefile.table.Table;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.FlowSeries;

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
        return IntStream.range(0, rows.length)
                .filter(rank -> !rows[rank].isEmpty())
                .mapToObj(rank -> rows[rank].series(
                        hydros.id(rank), (earlier, later) -> conflict(hydros.id(rank), earlier, later)))
                .toList();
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
