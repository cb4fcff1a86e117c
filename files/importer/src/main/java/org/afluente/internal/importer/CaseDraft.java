package org.afluente.internal.importer;

import static org.afluente.internal.model.input.CaseFile.PARTLY_MEASURED;
import static org.afluente.internal.tables.json.JsonOutput.object;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.tables.json.JsonOutput;
import org.jspecify.annotations.Nullable;

/** The files of a study that starts where its record ends. */
final class CaseDraft {
    private static final int YEARS_PER_LAG = 5;
    private static final int SIMULATED_SCENARIOS = 200;

    private final List<PlantFlows> plants;
    private final InitRequest.StudySize size;
    private final StudyCycle cycle;
    private final NoiseLaw noise;
    private final SeasonCycle periods;
    private final int start;
    private final int windows;
    private final int maxOrder;
    private final StringBuilder measured = new StringBuilder();

    CaseDraft(List<PlantFlows> plants, InitRequest request) {
        this.plants = plants;
        size = request.size();
        cycle = request.form().cycle();
        noise = request.form().noise();
        if (noise.needsMonths() && cycle != StudyCycle.MONTHLY) {
            String problem = noise.label() + " noise needs twelve monthly seasons, and the study is " + cycle.label();
            throw new InputException("--noise", problem, "Use --noise multiplicative, or --cycle monthly.");
        }
        periods = cycle.periods;
        start = PlantSelection.endPeriod(plants);
        IntPredicate covered = period -> plants.stream().allMatch(plant -> plant.has(period));
        windows = (int) IntStream.range(PlantSelection.firstPeriod(plants), start)
                .filter(period -> periods.index(period) == periods.index(start))
                .filter(period ->
                        IntStream.range(period, period + size.stages()).allMatch(covered))
                .count();
        int years = plants.stream().mapToInt(PlantFlows::years).min().orElseThrow();
        maxOrder = noise.ownLags().orElse(Math.max(1, Math.min(Estimation.DEFAULT.maxOrder(), years / YEARS_PER_LAG)));
        for (PlantFlows plant : plants) {
            LocalDate day = periods.start(plant.endPeriod());
            for (double flow : plant.laterDays()) {
                if (!Double.isNaN(flow) && !day.isBefore(periods.start(start - 1))) {
                    measured.append(plant.id() + "," + day + "," + day.plusDays(1) + "," + text(flow) + "\n");
                }
                day = day.plusDays(1);
            }
        }
    }

    void describe(Path directory, Notes notes) {
        String span = periods.describe(PlantSelection.firstPeriod(plants)) + " to " + periods.describe(start - 1);
        notes.found.add(Text.count(plants.size(), "plant") + ", from " + span + ": " + PlantFlows.labels(plants) + ".");
        List<PlantFlows> early = Lists.only(plants, plant -> plant.endPeriod() < start);
        var negative = Lists.only(plants, it -> Arrays.stream(it.flowsM3s()).anyMatch(q -> q < 0));
        Notes.name(notes.found, "Ending earlier, and so without past_inflows", PlantFlows.labels(early));
        Notes.name(notes.found, "With negative flows, kept as they are", PlantFlows.labels(negative));
        if (!measured.isEmpty()) {
            String file = Text.shellWord("" + directory.resolve(PARTLY_MEASURED));
            notes.found.add("The last days are too few to make a " + cycle.unit + ", and are in " + file
                    + ". Add later days to it, and give it with --measured.");
        }
        notes.assumed.add("The study starts " + (cycle == StudyCycle.WEEKLY ? "on " : "in ") + periods.describe(start)
                + ", where the record ends, with "
                + Text.count(size.stages(), cycle.label() + " stage") + " of " + Text.count(size.openings(), "opening")
                + " (--stages, --openings).");
        if (cycle == StudyCycle.WEEKLY) {
            notes.assumed.add("The study's weeks are ISO weeks. Where a year has 53, its last stage has 14 days.");
        }
        notes.assumed.add("past_inflows are the record's last " + periods.size() + " " + cycle.unit
                + "s, and the model has up to " + Text.count(maxOrder, "lag") + ".");
        notes.assumed.add(model());
        if (FactorForm.thinSuits(plants.size())) {
            notes.assumed.add(
                    "So many plants are correlated through a thin factor, which is faster to fit. Cobre refuses a config.json with "
                            + FactorForm.KEY + ".");
        }
        notes.assumed.add("Training draws " + Text.count(size.iterations(), "iteration") + " in sample, with "
                + Text.count(size.forwardPasses(), "scenario") + " each (--iterations, --forward-passes).");
        String drawn = "Simulation draws " + SIMULATED_SCENARIOS
                + " scenarios out of sample, since no stretch of the record covers the horizon for every plant.";
        notes.assumed.add(windows > 0 ? "Simulation replays " + Text.count(windows, "historical window") + "." : drawn);
    }

    private String model() {
        boolean monthly = cycle == StudyCycle.MONTHLY;
        String annual = monthly ? " and an annual term (pacf_annual)" : ". There is no annual term, which needs months";
        return noise.isDefault()
                ? "The model is Cobre's, with normal noise. For skewed inflows and longer droughts, try --noise "
                        + NoiseLaw.skewedFor(monthly).label() + ", on which Cobre cannot train."
                : "The noise is " + noise.label() + ", with the correlation of flows"
                        + (noise.ownLags().isPresent() ? "" : annual)
                        + ". Cobre refuses a config.json with estimation.noise or estimation.correlation.";
    }

    void write(Path folder) throws IOException {
        Files.createDirectory(folder.resolve("system"));
        Files.createDirectory(folder.resolve("scenarios"));
        List<?> past = Lists.map(Lists.only(plants, plant -> plant.has(start - 1)), this::pastInflows);
        JsonOutput.write(folder.resolve("config.json"), config());
        JsonOutput.write(folder.resolve("stages.json"), stages());
        JsonOutput.write(folder.resolve("system/hydros.json"), object("hydros", Lists.map(plants, this::hydro)));
        JsonOutput.write(folder.resolve("initial_conditions.json"), object("past_inflows", past));
        if (!measured.isEmpty()) {
            Files.writeString(folder.resolve(PARTLY_MEASURED), "hydro_id,start_date,end_date,value_m3s\n" + measured);
        }
        try (Writer out = Files.newBufferedWriter(folder.resolve("scenarios/inflow_history.csv"))) {
            out.write("hydro_id,date,value_m3s\n");
            for (PlantFlows plant : plants) {
                for (int period = plant.firstPeriod(); period < plant.endPeriod(); period++) {
                    out.write(plant.id() + "," + periods.start(period) + "," + text(plant.flow(period)) + "\n");
                }
            }
        }
    }

    private Map<String, @Nullable Object> hydro(PlantFlows plant) {
        Map<String, @Nullable Object> hydro = new LinkedHashMap<>(object("id", plant.id(), "name", plant.name()));
        if (plant.below() != null) {
            List<Integer> kept = Lists.only(plant.below(), Lists.map(plants, PlantFlows::id)::contains);
            hydro.put("downstream_id", kept.isEmpty() ? null : kept.get(0));
        }
        return hydro;
    }

    private Map<String, Object> pastInflows(PlantFlows plant) {
        IntStream newestFirst = IntStream.iterate(start - 1, plant::has, period -> period - 1);
        double[] flows =
                newestFirst.limit(periods.size()).mapToDouble(plant::flow).toArray();
        return object("hydro_id", plant.id(), "values_m3s", JsonOutput.row(flows));
    }

    private Map<String, Object> config() {
        Map<String, Object> training = object(
                "tree_seed", 42,
                "forward_passes", size.forwardPasses(),
                "stopping_rules", List.of(object("type", "iteration_limit", "limit", size.iterations())),
                "scenario_source", object("seed", 1, "inflow", object("scheme", Scheme.IN_SAMPLE)));
        Scheme scheme = windows > 0 ? Scheme.HISTORICAL : Scheme.OUT_OF_SAMPLE;
        int scenarios = windows > 0 ? windows : SIMULATED_SCENARIOS;
        Map<String, Object> source = object("inflow", object("scheme", scheme));
        Map<String, Object> simulation = object("enabled", true, "num_scenarios", scenarios, "scenario_source", source);
        return object("training", training, "simulation", simulation, "estimation", estimation());
    }

    private Map<String, Object> estimation() {
        Map<String, Object> estimation = noise.ownLags().isPresent() ? object() : object("max_order", maxOrder);
        if (!noise.isDefault()) {
            if (cycle == StudyCycle.MONTHLY && noise.ownLags().isEmpty()) {
                estimation.put("order_selection", "pacf_annual");
            }
            estimation.put("noise", noise);
            estimation.put("correlation", CorrelationBasis.FLOWS);
        }
        if (FactorForm.thinSuits(plants.size())) {
            estimation.put("factor", FactorForm.THIN);
        }
        return estimation;
    }

    private Map<String, Object> stages() {
        var all = cycle.seasons.seasons();
        var seasons = Lists.map(all, it -> object("id", it.id(), "label", it.label(), "month_start", it.monthStart()));
        List<?> stages = Lists.map(Lists.range(size.stages()), this::stage);
        Map<String, Object> definitions = object("cycle_type", cycle.seasons.cycle(), "seasons", seasons);
        return object("season_definitions", definitions, "stages", stages);
    }

    private Map<String, Object> stage(int id) {
        String from = periods.start(start + id).toString();
        String to = periods.start(start + id + 1).toString();
        int season = periods.index(start + id);
        return object(
                "id", id, "start_date", from, "end_date", to, "season_id", season, "num_scenarios", size.openings());
    }

    private static String text(double flow) {
        return Double.isNaN(flow) ? "NA" : NumberOutput.toString(flow, true);
    }
}
