package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/** Gathers the values of a table's plants, and says why two of them clash. */
final class Readings {
    final GapCodes gaps;
    private final RecordTable source;
    private final Table table;

    /** Spellings that differ only in case are one plant, under the first. */
    private final Map<String, PlantReadings> plants = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    Readings(RecordTable source, RecordFile file) {
        this.source = source;
        table = source.table();
        gaps = new GapCodes(source, file);
    }

    PlantReadings plant(String label, boolean unnamed, FlowUnit unit) {
        PlantReadings plant =
                plants.computeIfAbsent(TypedText.clean(label), name -> new PlantReadings(name, unnamed, unit));
        SizeLimits.require(table.name(), "plants", plants.size(), SizeLimits.SLOTS);
        if (!plant.unit.sameAs(unit)) {
            String units = TypedText.quote(plant.unit.label()) + " and " + TypedText.quote(unit.label());
            String fix = "Keep the rows of one with --where, or give each unit a file of its own and a --history.";
            throw new InputException(
                    table.name() + ", " + table.row(), plant.describe() + " has values in both " + units, fix);
        }
        return plant;
    }

    /** {@code others} are the columns that might tell two clashing rows apart, and {@code flows} those to name with one. */
    List<PlantSeries> finish(PlantColumns names, List<Integer> others, List<Integer> flows, Notes notes) {
        List<PlantSeries> series = new ArrayList<>();
        for (PlantReadings plant : plants.values()) {
            gaps.apply(plant);
            series.add(plant.byDay((one, other, day) -> clash(plant, List.of(one, other), day, names, others, flows)));
            if (plant.withinADay && plant.unit.isVolumeOfAPeriod()) {
                String problem = "it has several readings a day, and " + TypedText.quote(plant.unit.label());
                throw source.question(
                        problem + " does not say in what time", "Say it, as in --unit hm3/day or --unit m3/h.");
            } else if (plant.withinADay) {
                notes.assumed.add("Readings within a day are averaged to that day, each with the same weight.");
            }
        }
        gaps.report();
        return series;
    }

    /** Rows are not kept, so it reads the table again. */
    private InputException clash(
            PlantReadings plant,
            List<Integer> rows,
            int day,
            PlantColumns names,
            List<Integer> others,
            List<Integer> flows) {
        List<String> places = new ArrayList<>();
        List<List<String>> cells = new ArrayList<>(List.of(table.header()));
        try (Table again = table.reopen()) {
            for (int at = 1; at <= Collections.max(rows) && again.next(); at++) {
                if (rows.contains(at)) {
                    places.add(again.row());
                    cells.add(again.texts());
                }
            }
        }
        List<String> later = cells.get(cells.size() - 1);
        if (names.omits(later)) {
            String problem = "the block that starts here has no name, and repeats the dates of " + plant.describe();
            String fix = "Name its plant on that row, or remove the row if it is a slip.";
            return new InputException(table.name() + ", " + places.get(places.size() - 1), problem, fix);
        }
        String fix =
                names.exist() ? "Remove" : "If a column tells the plants apart, name it \"plant\". Otherwise remove";
        for (int column :
                Lists.first(Lists.only(others, at -> !cells.get(1).get(at).equals(later.get(at))), 1)) {
            String ofPlants =
                    " If it tells plants apart, add " + source.flag(Lists.concat(List.of(column), flows)) + ".";
            fix = "If " + source.quoted(List.of(column)) + " tells kinds of row apart, keep one, as with "
                    + source.where(column, "=" + cells.get(1).get(column)) + "." + (names.exist() ? "" : ofPlants)
                    + " Otherwise remove";
        }
        return new InputException(
                table.name() + ", " + String.join(" and ", places),
                plant.describe() + " has two different values for " + LocalDate.ofEpochDay(day),
                RecordTable.show("The columns, and those rows:", cells) + fix + " or correct one of the two rows.");
    }
}
