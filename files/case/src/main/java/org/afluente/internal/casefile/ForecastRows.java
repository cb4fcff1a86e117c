package org.afluente.internal.casefile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.tables.table.Table;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of a forecast's file, in any order, by hydro and dates. */
final class ForecastRows {

    /** One hydro's rows for the same dates, by the order in which the members first came. */
    private static final class Cells {
        double[] values = {};

        @Nullable
        String[] rows = {};
    }

    private final String file;
    private final Map<String, Integer> members = new HashMap<>();
    private final Map<MeasurementTable.Dates, Map<Integer, Cells>> byDates = new LinkedHashMap<>();

    ForecastRows(String file) {
        this.file = file;
    }

    /** {@code member} is null where the file has no such column. */
    void add(Table table, int hydroId, MeasurementTable.Dates dates, double valueM3s, @Nullable String member) {
        if (member != null && member.isEmpty()) {
            throw new InputException(place(table.row()), "the member is missing", "Name it in every row.");
        }
        int index = members.computeIfAbsent(member == null ? "" : member, first -> members.size());
        Cells cells = byDates.computeIfAbsent(dates, first -> new LinkedHashMap<>())
                .computeIfAbsent(hydroId, first -> new Cells());
        if (index >= cells.rows.length) {
            cells.values = Arrays.copyOf(cells.values, 2 * index + 1);
            cells.rows = Arrays.copyOf(cells.rows, 2 * index + 1);
        }
        if (cells.rows[index] != null && cells.values[index] != valueM3s) {
            throw new InputException(
                    place(table.row()),
                    "hydro " + hydroId + " from " + dates.start + " has another value in " + cells.rows[index],
                    member == null
                            ? "Remove one of the two rows or, for an ensemble, tell them apart in a column named member."
                            : "Remove one of the two rows, or correct its member.");
        }
        cells.values[index] = valueM3s;
        cells.rows[index] = table.row();
    }

    /** With the members in the order of their names. */
    Forecast forecast() {
        List<String> names = members.keySet().stream().sorted().toList();
        int[] order = names.stream().mapToInt(members::get).toArray();
        List<Forecast.Entry> entries = new ArrayList<>();
        byDates.forEach((dates, byHydro) -> byHydro.forEach((id, cells) -> entries.add(new Forecast.Entry(
                id, dates.start, dates.end, inOrder(cells, order), member -> place(cells.rows[order[member]])))));
        return new Forecast(names, entries);
    }

    private static double[] inOrder(Cells cells, int[] order) {
        double[] values = new double[order.length];
        for (int member = 0; member < values.length; member++) {
            int index = order[member];
            values[member] = index < cells.rows.length && cells.rows[index] != null ? cells.values[index] : Double.NaN;
        }
        return values;
    }

    private String place(@Nullable String row) {
        return file + ", " + row;
    }
}
