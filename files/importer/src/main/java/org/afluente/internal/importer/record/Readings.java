package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/** Gathers the values of a table's plants, row by row. */
final class Readings {
    private final RecordTable source;
    private final Table table;
    private final Notes notes;
    final GapCodes gaps;

    /** Spellings that differ only in case are one plant, under the first. */
    private final Map<String, PlantReadings> plants = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private int row;

    Readings(RecordTable source, RecordFile file) {
        this.source = source;
        notes = file.notes;
        table = source.table();
        gaps = new GapCodes(source, file);
    }

    boolean nextRow() {
        row++;
        return table.next();
    }

    PlantReadings plant(String label, boolean unnamed, FlowUnit unit) {
        PlantReadings plant =
                plants.computeIfAbsent(TypedText.clean(label), first -> new PlantReadings(first, unnamed, unit));
        SizeLimits.require(table.name(), "plants", plants.size(), SizeLimits.SLOTS);
        if (!plant.unit.sameAs(unit)) {
            throw new InputException(
                    table.name() + ", " + table.row(),
                    plant.describe() + " has values in both " + TypedText.quote(plant.unit.label()) + " and "
                            + TypedText.quote(unit.label()),
                    "Keep the rows of one with --where, or give each unit a file of its own and a --history.");
        }
        return plant;
    }

    void add(PlantReadings plant, Span span, double value) {

        plant.add(span, value, row);
    }

    /** {@code advice} takes the cells of two rows that clash, and gives a sentence or nothing. */
    List<PlantSeries> finish(PlantColumns names, BiFunction<List<String>, List<String>, String> advice) {
        List<PlantSeries> series = new ArrayList<>();
        for (PlantReadings plant : plants.values()) {
            gaps.apply(plant);
            series.add(plant.byDay((one, other, day) -> clash(plant, one, other, day, names, advice)));
            if (plant.hasReadingsWithinADay()) {
                if (plant.unit.isVolumeOfAPeriod()) {
                    throw source.question(
                            "it has several readings a day, and " + TypedText.quote(plant.unit.label())
                                    + " does not say in what time",
                            "Say it, as in --unit hm3/day or --unit m3/h.");
                }
                notes.assumed.add("Readings within a day are averaged to that day, each with the same weight.");
            }
        }
        gaps.report();
        return series;
    }

    /** Rows are not kept, so it reads the table again. */
    private InputException clash(
            PlantReadings plant,
            int one,
            int other,
            int day,
            PlantColumns names,
            BiFunction<List<String>, List<String>, String> advice) {
        List<String> places = new ArrayList<>();
        List<List<String>> cells = new ArrayList<>();
        try (Table again = table.reopen()) {
            for (int at = 1; at <= Math.max(one, other) && again.next(); at++) {
                if (at == one || at == other) {
                    places.add(again.row());
                    cells.add(again.texts());
                }
            }
        }
        if (names.omits(cells.get(cells.size() - 1))) {
            return new InputException(
                    table.name() + ", " + places.get(places.size() - 1),
                    "the block that starts here has no name, and repeats the dates of " + plant.describe(),
                    "Name its plant on that row, or remove the row if it is a slip.");
        }
        String fix = advice.apply(cells.get(0), cells.get(cells.size() - 1));
        cells.add(0, table.header());
        return new InputException(
                table.name() + ", " + String.join(" and ", places),
                plant.describe() + " has two different values for " + LocalDate.ofEpochDay(day),
                RecordTable.show("The columns, and those rows:", cells)
                        + (fix.isEmpty() ? "Remove" : fix + " Otherwise remove") + " or correct one of the two rows.");
    }
}
