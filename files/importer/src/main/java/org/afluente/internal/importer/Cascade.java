package org.afluente.internal.importer;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.model.Finding;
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

        boolean isReal() {
            return considered && !isFictitious();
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
    List<PlantFlows> incremental(List<PlantFlows> stations, boolean followFict, Notes notes) {
        List<DeckPlant> real = only(DeckPlant::isReal);
        List<PlantFlows> flows = incremental(real, stations, followFict);
        notes.found.add("A cascade of " + Text.count(real.size(), "plant") + ", over the years that " + file
                + " gives them. Each inflow is incremental: the plant's station less the plants directly upstream,"
                + " which name it as their downstream_id.");
        name(
                notes,
                "Left out as marked NC, with their water going to the next plant: ",
                only(plant -> !plant.considered));
        List<DeckPlant> fictitious = only(plant -> plant.considered && plant.isFictitious());
        Predicate<DeckPlant> copy = plant -> real.stream().anyMatch(twin -> twin.station == plant.station);
        name(
                notes,
                "Left out as FICT. copies of real plants: ",
                fictitious.stream().filter(copy).toList());
        for (DeckPlant orphan : fictitious.stream().filter(copy.negate()).toList()) {
            notes.assumed.add("Left out as fictitious, with no real plant on its station: " + orphan.label() + "."
                    + below(orphan, followFict).stream()
                            .findFirst()
                            .map(id -> " Its water stays in the inflow of "
                                    + plant(id).label() + ".")
                            .orElse(""));
        }
        List<DeckPlant> cut = real.stream()
                .filter(plant -> !below(plant, followFict).equals(below(plant, true)) && plant.downstream == NO_PLANT)
                .toList();
        if (!cut.isEmpty()) {
            double water = total(incremental(real, stations, true));
            notes.warnings.add(new Finding(
                    "fict-links",
                    String.format(
                            Locale.ROOT,
                            "%s: only FICT. copies link %s to the plants below, so their water stays in the inflow of %s. A solver that follows"
                                    + " those links would count %,.0f m3/s twice, %.1f%% of all the water. For such a solver, add --follow-fict.",
                            file,
                            labels(cut),
                            labels(cut.stream()
                                    .map(plant -> plant(below(plant, true).get(0)))
                                    .distinct()
                                    .toList()),
                            total(flows) - water,
                            100 * (total(flows) / water - 1))));
        }
        List<DeckPlant> sharing = real.stream()
                .filter(plant -> real.stream()
                        .anyMatch(other -> other.id != plant.id
                                && other.station == plant.station
                                && !below(plant, followFict).contains(other.id)
                                && !below(other, followFict).contains(plant.id)))
                .toList();
        if (!sharing.isEmpty()) {
            notes.warnings.add(
                    new Finding(
                            "shared-station",
                            file + ": " + labels(sharing) + " share stations. Each has its station's"
                                    + " whole flow, and the plant below loses it once, so a solver that routes them all counts that water twice."));
        }
        return flows;
    }

    private List<PlantFlows> incremental(List<DeckPlant> real, List<PlantFlows> stations, boolean followFict) {
        Map<Integer, Set<PlantFlows>> upstream = new HashMap<>();
        for (DeckPlant plant : real) {
            below(plant, followFict).stream()
                    .findFirst()
                    .ifPresent(id -> upstream.computeIfAbsent(id, unused -> new HashSet<>())
                            .add(station(plant, stations)));
        }
        List<PlantFlows> flows = new ArrayList<>();
        for (DeckPlant plant : real) {
            PlantFlows station = station(plant, stations);
            double[] own = station.flowsM3s().clone();
            upstream.getOrDefault(plant.id, Set.of())
                    .forEach(above -> Arrays.setAll(own, month -> own[month] - above.flowsM3s()[month]));
            flows.add(new PlantFlows(
                            plant.id,
                            plant.name,
                            station.cycle(),
                            station.firstPeriod(),
                            own,
                            new double[0],
                            below(plant, followFict))
                    .within(plant.firstYear * 12, (plant.lastYear + 1) * 12));
        }
        return flows;
    }

    private static double total(List<PlantFlows> plants) {
        return plants.stream()
                .mapToDouble(plant -> Arrays.stream(plant.flowsM3s()).average().orElse(0))
                .sum();
    }

    private List<DeckPlant> only(Predicate<DeckPlant> test) {
        return plants.values().stream().filter(test).toList();
    }

    private static void name(Notes notes, String heading, List<DeckPlant> named) {
        if (!named.isEmpty()) {
            notes.assumed.add(heading + labels(named) + ".");
        }
    }

    private static String labels(List<DeckPlant> named) {
        return Notes.some(named.stream().map(DeckPlant::label).toList());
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

    /** The real plants down the river from this one, to its end. */
    private List<Integer> below(DeckPlant plant, boolean followFict) {
        Set<Integer> passed = new LinkedHashSet<>(List.of(plant.id));
        for (DeckPlant at = plant; ; ) {
            DeckPlant from = at;
            // A copy that flows into its own plant is no way on.
            int next = at.downstream != NO_PLANT || !followFict || !at.isReal()
                    ? at.downstream
                    : only(copy -> copy.considered
                                    && copy.isFictitious()
                                    && copy.station == from.station
                                    && copy.downstream != from.id)
                            .stream()
                            .mapToInt(DeckPlant::id)
                            .findFirst()
                            .orElse(NO_PLANT);
            if (next == NO_PLANT) {
                return passed.stream().skip(1).filter(id -> plant(id).isReal()).toList();
            }
            if (!plants.containsKey(next)) {
                throw error(at, "flows into plant " + next + ", which is not listed", "Correct JUS, or write 0.");
            }
            if (!passed.add(next)) {
                throw error(plant(next), "lies downstream of itself", "Correct JUS.");
            }
            at = plant(next);
        }
    }

    private DeckPlant plant(int id) {
        return Objects.requireNonNull(plants.get(id));
    }

    private InputException error(DeckPlant plant, String problem, String fix) {
        return new InputException(file + ", row " + plant.row, plant.label() + " " + problem, fix);
    }
}
