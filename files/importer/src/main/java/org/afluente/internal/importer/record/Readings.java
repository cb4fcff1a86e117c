package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/** Gathers the values of a table's plants, row by row. */
final class Readings {
    private final RecordTable source;
    private final Table table;
    private final RecordFile file;
    private final GapCodes gaps;

    /** Spellings that differ only in case are one plant, under the first. */
    private final Map<String, PlantReadings> plants = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private int row;
    private long count;

    Readings(RecordTable source, RecordFile file) {
        this.source = source;
        this.file = file;
        table = source.table();
        gaps = new GapCodes(source, file);
    }

    boolean nextRow() {
        row++;
        return table.next();
    }

    /** Of the current row; NaN for a gap that is not a number. */
    double value(int column) {
        return gaps.value(table, column);
    }

    PlantReadings plant(String label, boolean unnamed, FlowUnit unit) {
        PlantReadings plant =
                plants.computeIfAbsent(TypedText.clean(label), first -> new PlantReadings(first, unnamed, unit));
        SizeLimits.require(table.name(), "plants", plants.size(), SizeLimits.SLOTS);
        if (!plant.unit.sameAs(unit)) {
            throw new InputException(
                    table.name() + ", " + table.row(),
                    describe(plant) + " has values in both " + TypedText.quote(plant.unit.label()) + " and "
                            + TypedText.quote(unit.label()),
                    "Give each unit a file of its own, and join them with a --history for each.");
        }
        return plant;
    }

    void add(PlantReadings plant, Span span, double value) {
        FlowRows.requireRoom(table.name(), count++);
        plant.add(span, value, row);
    }

    /** {@code advice} takes the cells of two rows that clash, and gives a sentence or nothing. */
    List<PlantSeries> finish(BiFunction<List<String>, List<String>, String> advice) {
        List<PlantSeries> series = new ArrayList<>();
        for (PlantReadings plant : plants.values()) {
            gaps.apply(plant, describe(plant));
            series.add(plant.byDay((one, other, day) -> clash(plant, one, other, day, advice)));
            if (plant.hasReadingsWithinADay()) {
                if (plant.unit.isVolumeOfAPeriod()) {
                    throw source.question(
                            "it has several readings a day, and " + TypedText.quote(plant.unit.label())
                                    + " does not say in what time",
                            "Say it, as in --unit hm3/day or --unit m3/h.");
                }
                file.assumed("Readings within a day are averaged to that day, each with the same weight.");
            }
        }
        gaps.report();
        return series;
    }

    /** Rows are not kept, so it reads the table again. */
    private InputException clash(
            PlantReadings plant, int one, int other, int day, BiFunction<List<String>, List<String>, String> advice) {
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
        String fix = advice.apply(cells.get(0), cells.get(cells.size() - 1));
        cells.add(0, table.header());
        return new InputException(
                table.name() + ", " + String.join(" and ", places),
                describe(plant) + " has two different values for " + LocalDate.ofEpochDay(day),
                RecordTable.show("The columns, and those rows:", cells)
                        + (fix.isEmpty() ? "Remove" : fix + " Otherwise remove") + " or correct one of the two rows.");
    }

    private static String describe(PlantReadings plant) {
        return plant.label.isEmpty() ? "the record" : "plant " + plant.label;
    }
}
