package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.record.GeneralReader.PlantSeries;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/** Gathers the values of a table's plants, and says why two of them clash. */
record Readings(RecordTable source, PlantColumns names, GapCodes gaps, Map<String, PlantReadings> plants) {
    /** Spellings that differ only in case are one plant, under the first. */
    Readings(RecordTable source, PlantColumns names, RecordFile file) {
        this(source, names, new GapCodes(source, file), new TreeMap<>(String.CASE_INSENSITIVE_ORDER));
    }

    PlantReadings plant(String label, boolean unnamed, FlowUnit unit) {
        String name = TypedText.clean(label);
        PlantReadings plant = plants.computeIfAbsent(name, unused -> new PlantReadings(name, unnamed, unit));
        SizeLimits.require(source.table().name(), "plants", plants.size(), SizeLimits.SLOTS);
        if (!plant.unit.sameAs(unit)) {
            String units = TypedText.quote(plant.unit.label()) + " and " + TypedText.quote(unit.label());
            String fix = "Keep the rows of one with --where, or give each unit a file of its own and a --history.";
            throw error(source.table().row(), plant.describe() + " has values in both " + units, fix);
        }
        return plant;
    }

    /** {@code others} are the columns that might tell two clashing rows apart, and {@code flows} those of flows. */
    List<PlantSeries> finish(List<Integer> others, List<Integer> flows, Notes notes) {
        List<PlantSeries> series = new ArrayList<>();
        List<ColumnTitle> titles = names.exist() ? Lists.map(plants.keySet(), ColumnTitle::of) : List.of();
        for (PlantReadings plant : plants.values()) {
            if (ColumnTitle.of(plant.label).isOtherQuantityOf(titles)) {
                notes.warn("column-left-out", TypedText.quote(plant.label) + " is named as no flow: not read.");
                continue;
            }
            gaps.apply(plant);
            series.add(plant.byDay((one, other, day) -> clash(plant, List.of(one, other), day, others, flows)));
            if (plant.withinADay && plant.unit.isVolumeOfAPeriod()) {
                String problem = "it has several readings a day, and " + TypedText.quote(plant.unit.label());
                throw source.question(problem + " does not say in what time", "Say it, as in --unit hm3/day.");
            } else if (plant.withinADay) {
                notes.assumed.add("Readings within a day are averaged to that day, each with the same weight.");
            }
        }
        gaps.report();
        return series;
    }

    /** Rows are not kept, so it reads the table again. */
    private InputException clash(
            PlantReadings plant, List<Integer> rows, int day, List<Integer> others, List<Integer> flows) {
        List<String> places = new ArrayList<>();
        List<List<String>> cells = new ArrayList<>(List.of(source.header()));
        try (Table again = source.table().reopen()) {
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
            return error(places.get(places.size() - 1), problem, "Name its plant there, or remove the row.");
        }
        String fix = names.exist() ? "Remove" : "If a column tells plants apart, name it \"plant\". Otherwise remove";
        int column = Lists.firstOr(others, at -> !cells.get(1).get(at).equals(later.get(at)), Table.ABSENT);
        if (column != Table.ABSENT) {
            String flag = source.flag(Lists.concat(List.of(column), flows));
            String plants = "If " + source.quoted(List.of(column)) + " tells plants apart, add " + flag + ". ";
            String where = source.where(column, "=" + cells.get(1).get(column));
            fix = (names.exist() ? "" : plants) + "To keep one kind of row, add " + where + ". Otherwise remove";
        }
        String problem = plant.describe() + " has two different values for " + LocalDate.ofEpochDay(day);
        String shown = RecordTable.show("The columns, and those rows:", cells);
        return error(String.join(" and ", places), problem, shown + fix + " or correct one of the two rows.");
    }

    private InputException error(String rows, String problem, String fix) {
        return new InputException(source.table().name() + ", " + rows, problem, fix);
    }
}
