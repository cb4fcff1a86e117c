package org.afluente.internal.importer;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.table.Tables;
import org.afluente.internal.tables.text.Encoding;
import org.afluente.internal.tables.text.FileProblems;
import org.afluente.internal.tables.text.TextFile;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/** NEWAVE's confhd.dat: each plant's station, the plant downstream of it, and its years of record. */
record Cascade(String file, SortedMap<Integer, Plant> plants) {
    private static final long MAX_BYTES = 1 << 20;
    private static final int HEADING_ROWS = 2;
    private static final int NO_PLANT = 0;

    /** NUM, NOME, POSTO, JUS, the region, the initial volume, U.EXIS, MODIF, and the first and last year. */
    private static final Pattern ROW = Pattern.compile(
            "(\\d{1,4}) (.{1,40}?) (\\d{1,4}) (\\d{1,4}) \\d+ [\\d.]+ ([A-Za-z]{2}) (?:\\d )?(\\d{4}) (\\d{4})( .*)?");

    /** {@code considered} is false where it is marked NC. */
    record Plant(int id, String name, int station, int jus, boolean considered, int first, int last, int row) {
        /** Mostly a copy of a real plant, by which NEWAVE links its river to plants of another region. */
        boolean isFictitious() {
            return considered && name.matches("FICT[. ].*");
        }

        boolean isReal() {
            return considered && !isFictitious();
        }
    }

    static Cascade read(Path path) {
        Cascade cascade = new Cascade(path.toString(), new TreeMap<>());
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
        return Collections.min(Lists.map(plants.values(), Plant::first));
    }

    /** Each plant's station less the stations of the plants directly upstream. {@code stations} count from 1. */
    List<PlantFlows> incremental(List<PlantFlows> stations, boolean followFict, Notes notes) {
        List<Plant> real = only(Plant::isReal);
        List<PlantFlows> flows = incremental(stations, followFict);
        notes.found.add("A cascade of " + Text.count(real.size(), "plant") + ", over the years that " + file
                + " gives them. Each inflow is incremental: the plant's station less those directly upstream.");
        Predicate<Plant> copy = plant -> Lists.any(real, twin -> twin.station == plant.station);
        String ignored = labels(only(plant -> !plant.considered));
        Notes.name(notes.assumed, "Left out as marked NC, with their water going to the next plant", ignored);
        Notes.name(notes.assumed, "Left out as copies of real plants", labels(only(copy.and(Plant::isFictitious))));
        for (Plant orphan : only(copy.negate().and(Plant::isFictitious))) {
            List<Plant> next = Lists.first(below(orphan, followFict), 1);
            String water = next.isEmpty() ? "" : ". Its water stays in the inflow of " + labels(next);
            notes.assumed.add("Left out as fictitious, with no real twin: " + labels(List.of(orphan)) + water + ".");
        }
        List<Plant> cut = only(it -> !below(it, true).isEmpty() && it.isReal() && next(it, followFict) == null);
        if (!cut.isEmpty()) {
            List<PlantFlows> linked = incremental(stations, true);
            double water = linked.stream().mapToDouble(PlantFlows::mean).sum();
            double more = flows.stream().mapToDouble(PlantFlows::mean).sum() - water;
            String twice = String.format(Locale.ROOT, "%,.0f m3/s twice, %.1f%%", more, 100 * more / water);
            String links = "only FICT. copies link " + labels(cut)
                    + " to the plants below, so their water stays in the inflow of "
                    + labels(Lists.map(cut, it -> below(it, true).get(0)))
                    + ". A solver that follows those links would count ";
            notes.warn("fict-links", file + ": " + links + twice + " of all the water. For it, add --follow-fict.");
        }
        List<Plant> sharing = Lists.only(real, one -> Lists.any(real, other -> isBeside(one, other)));
        if (!sharing.isEmpty()) {
            String twice = "Each has the whole flow, so a solver that routes them all counts that water twice.";
            notes.warn("shared-station", file + ": " + labels(sharing) + " share stations. " + twice);
        }
        return flows;
    }

    private List<PlantFlows> incremental(List<PlantFlows> stations, boolean followFict) {
        int first = stations.get(0).firstPeriod();
        Map<Plant, List<Plant>> rivers = new LinkedHashMap<>();
        for (Plant plant : only(Plant::isReal)) {
            if (plant.station < 1 || plant.station > stations.size()) {
                String problem = "has station " + plant.station + ", and the record has " + stations.size();
                throw error(plant, problem, "Give the confhd.dat and vazoes.dat of one deck.");
            }
            rivers.put(plant, below(plant, followFict));
        }
        return Lists.map(rivers.entrySet(), river -> {
            Plant plant = river.getKey();
            double[] own = stations.get(plant.station - 1).flowsM3s().clone();
            List<Plant> upstream = only(it -> rivers.getOrDefault(it, List.of()).indexOf(plant) == 0);
            for (int station : Set.copyOf(Lists.map(upstream, Plant::station))) {
                Arrays.setAll(own, at -> own[at] - stations.get(station - 1).flow(first + at));
            }
            List<Integer> below = Lists.map(river.getValue(), Plant::id);
            return new PlantFlows(plant.id, plant.name, StudyCycle.MONTHLY, first, own, new double[0], below)
                    .within(plant.first * 12, (plant.last + 1) * 12);
        });
    }

    /** On one station, and neither below the other. */
    private boolean isBeside(Plant one, Plant two) {
        boolean shared = one.station == two.station && one.id != two.id;
        return shared && !below(one, true).contains(two) && !below(two, true).contains(one);
    }

    /** The real plants down the river from this one, to its end. */
    private List<Plant> below(Plant plant, boolean followFict) {
        List<Plant> passed = new ArrayList<>();
        for (Plant at = next(plant, followFict); at != null; at = next(at, followFict)) {
            if (passed.contains(at)) {
                throw error(at, "lies downstream of itself", "Correct JUS.");
            }
            passed.add(at);
        }
        return Lists.only(passed, Plant::isReal);
    }

    private @Nullable Plant next(Plant plant, boolean followFict) {
        if (plant.jus != NO_PLANT && !plants.containsKey(plant.jus)) {
            throw error(plant, "flows into plant " + plant.jus + ", which is not listed", "Correct JUS, or write 0.");
        } else if (plant.jus != NO_PLANT || !followFict || !plant.isReal()) {
            return plants.get(plant.jus);
        }
        // A copy that flows into its own plant is no way on.
        List<Plant> copies = only(it -> it.isFictitious() && it.station == plant.station);
        copies = Lists.only(copies, it -> !below(it, false).contains(plant));
        return copies.isEmpty() ? null : copies.get(0);
    }

    private void add(String line, int row) {
        Matcher fields = ROW.matcher(line);
        if (line.isEmpty() || (row <= HEADING_ROWS && !Character.isDigit(line.charAt(0)))) {
            return;
        } else if (!fields.matches()) {
            String fix = "Give NEWAVE's confhd.dat: NUM, NOME, POSTO, JUS, REE, V.INIC, U.EXIS, MODIF and two years.";
            throw new InputException(file + ", row " + row, TypedText.quote(line) + " is not a plant's row", fix);
        }
        List<Integer> n = Lists.map(List.of(1, 3, 4, 6, 7), group -> Integer.parseInt(fields.group(group)));
        boolean considered = !fields.group(5).equalsIgnoreCase("NC");
        String name = TypedText.clean(fields.group(2));
        Plant plant = new Plant(n.get(0), name, n.get(1), n.get(2), considered, n.get(3), n.get(4), row);
        if (plant.id == NO_PLANT || plants.putIfAbsent(plant.id, plant) != null) {
            throw error(plant, "has the number 0, or that of an earlier row", "Give each plant its own number.");
        } else if (plant.first > plant.last || plant.first < 1800) {
            throw error(plant, "has the years " + plant.first + " to " + plant.last, "Correct its years.");
        }
    }

    private List<Plant> only(Predicate<Plant> test) {
        return Lists.only(plants.values(), test);
    }

    private static String labels(List<Plant> named) {
        return Text.list(Lists.map(new LinkedHashSet<>(named), plant -> PlantFlows.label(plant.id, plant.name)));
    }

    private InputException error(Plant plant, String problem, String fix) {
        return new InputException(file + ", row " + plant.row, labels(List.of(plant)) + " " + problem, fix);
    }
}
