package org.afluente.internal.casefile.init;

import static org.afluente.internal.casefile.json.JsonOutput.object;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.afluente.internal.casefile.json.JsonOutput;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Seasons;

/** The files of a monthly study that starts where its record ends. */
final class CaseDraft {
    private static final int PAST_MONTHS = 12;
    private static final int YEARS_PER_LAG = 5;
    private static final int SIMULATED_SCENARIOS = 200;

    private final List<Plant> plants;
    private final InitRequest request;
    private final int start;
    private final int windows;
    private final int maxOrder;

    CaseDraft(List<Plant> plants, InitRequest request) {
        this.plants = plants;
        this.request = request;
        start = PlantSelection.endMonth(plants);
        windows = (int) IntStream.range(PlantSelection.firstMonth(plants), start)
                .filter(month -> month % 12 == start % 12)
                .filter(month -> plants.stream()
                        .allMatch(plant ->
                                IntStream.range(month, month + request.stages()).allMatch(plant::has)))
                .count();
        int years = plants.stream().mapToInt(Plant::years).min().orElseThrow();
        maxOrder = Math.max(1, Math.min(Estimation.DEFAULT.maxOrder(), years / YEARS_PER_LAG));
    }

    void describe(Notes notes) {
        int first = PlantSelection.firstMonth(plants);
        notes.found.add(Text.count(plants.size(), "plant") + ", from " + Plant.describe(first) + " to "
                + Plant.describe(start - 1) + ": "
                + Notes.some(plants.stream().map(Plant::label).toList()) + ".");
        noteOf(notes.found, "Starting later", plant -> plant.firstMonth() > first);
        noteOf(notes.found, "Ending earlier, and so without past_inflows", plant -> plant.endMonth() < start);
        noteOf(
                notes.found,
                "With missing months, written as NA",
                plant -> Arrays.stream(plant.flowsM3s()).anyMatch(Double::isNaN));
        noteOf(
                notes.found,
                "With negative flows, kept as they are",
                plant -> Arrays.stream(plant.flowsM3s()).anyMatch(flow -> flow < 0));
        notes.assumed.add("Flows are in m3/s.");
        notes.assumed.add("The study starts in " + Plant.describe(start) + ", where the record ends, with "
                + Text.count(request.stages(), "monthly stage") + " of " + Text.count(request.openings(), "opening")
                + " (--stages, --openings).");
        notes.assumed.add("past_inflows are the record's last " + PAST_MONTHS + " months, and the model has up to "
                + Text.count(maxOrder, "lag") + ".");
        notes.assumed.add("Training draws " + Text.count(request.iterations(), "iteration") + " in sample, with "
                + Text.count(request.forwardPasses(), "scenario") + " each (--iterations, --forward-passes).");
        notes.assumed.add(
                windows > 0
                        ? "Simulation replays " + Text.count(windows, "historical window") + "."
                        : "Simulation draws " + SIMULATED_SCENARIOS
                                + " scenarios out of sample, since no stretch of the record covers the horizon for every plant.");
    }

    void write(Path folder) throws IOException {
        Files.createDirectory(folder.resolve("system"));
        Files.createDirectory(folder.resolve("scenarios"));
        JsonOutput.write(json(folder, CaseFile.CONFIG), config());
        JsonOutput.write(json(folder, CaseFile.STAGES), stages());
        JsonOutput.write(
                json(folder, CaseFile.HYDROS),
                object(
                        "hydros",
                        plants.stream()
                                .map(plant -> object("id", plant.id(), "name", plant.name()))
                                .toList()));
        JsonOutput.write(
                json(folder, CaseFile.INITIAL_CONDITIONS),
                object(
                        "past_inflows",
                        plants.stream()
                                .filter(plant -> plant.has(start - 1))
                                .map(this::pastInflows)
                                .toList()));
        try (Writer out = Files.newBufferedWriter(folder.resolve(CaseFile.INFLOW_HISTORY.stem() + ".csv"))) {
            out.write("hydro_id,date,value_m3s\n");
            for (Plant plant : plants) {
                for (int month = plant.firstMonth(); month < plant.endMonth(); month++) {
                    out.write(plant.id() + "," + Plant.firstDay(month) + ","
                            + (plant.has(month) ? NumberOutput.toString(plant.flow(month), true) : "NA") + "\n");
                }
            }
        }
    }

    private void noteOf(List<String> notes, String heading, Predicate<Plant> test) {
        List<String> labels = plants.stream().filter(test).map(Plant::label).toList();
        if (!labels.isEmpty()) {
            notes.add(heading + ": " + Notes.some(labels) + ".");
        }
    }

    private Map<String, Object> pastInflows(Plant plant) {
        return object(
                "hydro_id", plant.id(),
                "values_m3s",
                        IntStream.rangeClosed(1, PAST_MONTHS)
                                .map(lag -> start - lag)
                                .takeWhile(plant::has)
                                .mapToDouble(plant::flow)
                                .toArray());
    }

    private Map<String, Object> config() {
        return object(
                "training",
                        object(
                                "tree_seed", 42,
                                "forward_passes", request.forwardPasses(),
                                "stopping_rules",
                                        List.of(object("type", "iteration_limit", "limit", request.iterations())),
                                "scenario_source", object("seed", 1, "inflow", object("scheme", Scheme.IN_SAMPLE))),
                "simulation",
                        object(
                                "enabled",
                                true,
                                "num_scenarios",
                                windows > 0 ? windows : SIMULATED_SCENARIOS,
                                "scenario_source",
                                object(
                                        "inflow",
                                        object("scheme", windows > 0 ? Scheme.HISTORICAL : Scheme.OUT_OF_SAMPLE))),
                "estimation", object("max_order", maxOrder));
    }

    private Map<String, Object> stages() {
        List<Map<String, Object>> seasons = Seasons.monthly().seasons().stream()
                .map(season -> object("id", season.id(), "label", season.label(), "month_start", season.monthStart()))
                .toList();
        List<Map<String, Object>> stages = IntStream.range(0, request.stages())
                .mapToObj(stage -> object(
                        "id", stage,
                        "start_date", Plant.firstDay(start + stage),
                        "end_date", Plant.firstDay(start + stage + 1),
                        "season_id", (start + stage) % 12,
                        "num_scenarios", request.openings()))
                .toList();
        return object(
                "season_definitions",
                object("cycle_type", Seasons.Cycle.MONTHLY, "seasons", seasons),
                "stages",
                stages);
    }

    private static Path json(Path folder, CaseFile file) {
        return folder.resolve(file.stem() + ".json");
    }
}
