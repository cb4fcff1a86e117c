package org.afluente.internal.importer;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.table.Tables;
import org.afluente.internal.tables.text.Encoding;
import org.afluente.internal.tables.text.FileProblems;
import org.afluente.internal.tables.text.TextFile;
import org.afluente.internal.tables.text.TypedText;

/** NEWAVE's confhd.dat: each plant's station, the plant downstream of it, and its years of record. */
final class Cascade {
    private static final long MAX_BYTES = 1 << 20;
    private static final int HEADING_ROWS = 2;
    private static final int NO_PLANT = 0;

    /** Between the named fields stand the region and the initial volume, and then whether the plant is modified. */
    private static final Pattern ROW = Pattern.compile(
            "(?<id>\\d{1,4}) (?<name>.{1,40}?) (?<station>\\d{1,4})"
                    + " (?<downstream>\\d{1,4}) \\d+ [\\d.]+ (?<status>[A-Za-z]{2}) (?:\\d )?(?<first>\\d{4}) (?<last>\\d{4})( .*)?");

    private record DeckPlant(
            int id,
            String name,
            int station,
            int downstream,
            boolean considered,
            int firstYear,
            int lastYear,
            int row) {
        /** A copy of a real plant, by which NEWAVE links its river to plants of another region. */
        boolean isFictitious() {
            return name.startsWith("FICT.") || name.startsWith("FICT ");
        }

        String label() {
            return PlantFlows.label(id, name);
        }
    }

    private final String file;
    private final SortedMap<Integer, DeckPlant> plants = new TreeMap<>();

    private Cascade(String file) {
        this.file = file;
    }

    static Cascade read(Path path) {
        Cascade cascade = new Cascade(path.toString());
        Tables.requireFile(path, cascade.file, MAX_BYTES);
        try (BufferedReader text = new BufferedReader(TextFile.open(path, cascade.file, Encoding.detected()))) {
            int row = 0;
            for (String line = text.readLine(); line != null; line = text.readLine()) {
                cascade.add(line.replaceAll("[\\s\\x1a]+", " ").strip(), ++row);
            }
        } catch (IOException failure) {
            throw FileProblems.unreadable(cascade.file, failure);
        }
        if (cascade.plants.isEmpty()) {
            throw new InputException(cascade.file, "it lists no plants", "Give NEWAVE's confhd.dat.");
        }
        return cascade;
    }

    int firstYear() {
        return plants.values().stream().mapToInt(DeckPlant::firstYear).min().orElseThrow();
    }

    /** Each plant's station less the stations of the plants directly upstream. {@code stations} count from 1. */
    List<PlantFlows> incremental(List<PlantFlows> stations, Notes notes) {
        List<DeckPlant> real = plants.values().stream()
                .filter(plant -> plant.considered && !plant.isFictitious())
                .toList();
        Map<Integer, double[]> flows = new TreeMap<>();
        real.forEach(
                plant -> flows.put(plant.id, station(plant, stations).flowsM3s().clone()));
        for (DeckPlant plant : real) {
            double[] below = flows.get(downstream(plant));
            double[] passed = station(plant, stations).flowsM3s();
            for (int month = 0; below != null && month < below.length; month++) {
                below[month] -= passed[month];
            }
        }
        notes.found.add("A cascade of " + Text.count(real.size(), "plant") + ", over the years that " + file
                + " gives them. Each inflow is incremental: the plant's station less the plants directly upstream.");
        describeLeftOut(notes);
        int first = stations.get(0).firstPeriod();
        return real.stream()
                .map(plant -> new PlantFlows(
                                plant.id,
                                plant.name,
                                StudyCycle.MONTHLY,
                                first,
                                Objects.requireNonNull(flows.get(plant.id)))
                        .within(plant.firstYear * 12, (plant.lastYear + 1) * 12))
                .toList();
    }

    private void describeLeftOut(Notes notes) {
        List<DeckPlant> copies =
                plants.values().stream().filter(DeckPlant::isFictitious).toList();
        List<String> belowCopies = copies.stream()
                .map(this::downstream)
                .filter(id -> id != NO_PLANT && !plant(id).isFictitious())
                .distinct()
                .map(id -> plant(id).label())
                .toList();
        if (!copies.isEmpty()) {
            notes.assumed.add(
                    "Left out as copies of real plants, named FICT.: " + Text.count(copies.size(), "plant") + "."
                            + (belowCopies.isEmpty()
                                    ? ""
                                    : " Their water stays in the inflow of " + Notes.some(belowCopies) + "."));
        }
        List<String> ignored = plants.values().stream()
                .filter(plant -> !plant.considered)
                .map(DeckPlant::label)
                .toList();
        if (!ignored.isEmpty()) {
            notes.assumed.add(
                    "Left out as marked NC, with their water going to the next plant: " + Notes.some(ignored) + ".");
        }
    }

    private void add(String line, int row) {
        Matcher fields = ROW.matcher(line);
        if (!fields.matches()) {
            if (line.isEmpty() || (row <= HEADING_ROWS && !Character.isDigit(line.charAt(0)))) {
                return;
            }
            throw new InputException(
                    file + ", row " + row,
                    TypedText.quote(line) + " is not a plant's row",
                    "Give NEWAVE's confhd.dat, with NUM, NOME, POSTO, JUS, REE, V.INIC, U.EXIS, MODIF and two years.");
        }
        DeckPlant plant = new DeckPlant(
                Integer.parseInt(fields.group("id")),
                TypedText.clean(fields.group("name")),
                Integer.parseInt(fields.group("station")),
                Integer.parseInt(fields.group("downstream")),
                !fields.group("status").equalsIgnoreCase("NC"),
                Integer.parseInt(fields.group("first")),
                Integer.parseInt(fields.group("last")),
                row);
        if (plant.id == NO_PLANT || plants.putIfAbsent(plant.id, plant) != null) {
            throw error(plant, "has the number 0, or that of an earlier row", "Give each plant its own number.");
        }
        if (plant.firstYear > plant.lastYear || plant.firstYear < 1800) {
            throw error(plant, "has the years " + plant.firstYear + " to " + plant.lastYear, "Correct its years.");
        }
    }

    private PlantFlows station(DeckPlant plant, List<PlantFlows> stations) {
        if (plant.station < 1 || plant.station > stations.size()) {
            throw error(
                    plant,
                    "has station " + plant.station + ", and the record has " + stations.size(),
                    "Give the confhd.dat and vazoes.dat of one deck.");
        }
        return stations.get(plant.station - 1);
    }

    /** The first considered plant below this one. Follows the river to its end, to find any loop. */
    private int downstream(DeckPlant plant) {
        Set<Integer> passed = new HashSet<>();
        int first = NO_PLANT;
        for (DeckPlant at = plant; at.downstream != NO_PLANT; at = plant(at.downstream)) {
            if (!plants.containsKey(at.downstream)) {
                throw error(
                        at, "flows into plant " + at.downstream + ", which is not listed", "Correct JUS, or write 0.");
            }
            if (!passed.add(at.id)) {
                throw error(at, "lies downstream of itself", "Correct JUS.");
            }
            first = first == NO_PLANT && plant(at.downstream).considered ? at.downstream : first;
        }
        return first;
    }

    private DeckPlant plant(int id) {
        return Objects.requireNonNull(plants.get(id));
    }

    private InputException error(DeckPlant plant, String problem, String fix) {
        return new InputException(file + ", row " + plant.row, plant.label() + " " + problem, fix);
    }
}
