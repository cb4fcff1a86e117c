package org.afluente.internal.importer;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.history.Padding;
import org.afluente.internal.tables.text.TypedText;

/** Narrows a record to the plants and periods that go into the case. */
final class PlantSelection {
    static final int FEWEST_YEARS = 3; // A deviation and one lag cannot be estimated from fewer years.

    private PlantSelection() {}

    static List<PlantFlows> select(List<PlantFlows> record, InitRequest request, Notes notes) {
        InitRequest.Selection wanted = request.selection();
        StudyCycle cycle = request.form().cycle();
        Set<PlantFlows> chosen = Set.copyOf(Lists.map(wanted.plants(), text -> find(record, text)));
        int from = wanted.firstYear() * cycle.periods.size();
        int to = (wanted.lastYear() + 1) * cycle.periods.size();
        List<PlantFlows> plants = Lists.map(Lists.prefer(record, chosen::contains), plant -> plant.within(from, to));
        plants = withoutPadding(plants, cycle, notes);
        List<PlantFlows> tooShort = Lists.only(plants, plant -> plant.years() < FEWEST_YEARS);
        String lack = "fewer than " + FEWEST_YEARS + " years on record for some " + cycle.unit;
        if (tooShort.size() == plants.size() || (!tooShort.isEmpty() && !chosen.isEmpty())) {
            String problem = plants.isEmpty() ? "the record holds no flows" : PlantFlows.labels(tooShort) + ": " + lack;
            throw new InputException("" + request.history(), problem, "Give more years, or check --years or --plants.");
        }
        Notes.name(notes.assumed, "Left out, with " + lack, PlantFlows.labels(tooShort));
        return Lists.only(plants, plant -> plant.years() >= FEWEST_YEARS);
    }

    static int firstPeriod(List<PlantFlows> plants) {
        return withFlows(plants).mapToInt(PlantFlows::firstPeriod).min().orElse(0);
    }

    /** Exclusive. */
    static int endPeriod(List<PlantFlows> plants) {
        return withFlows(plants).mapToInt(PlantFlows::endPeriod).max().orElse(0);
    }

    private static Stream<PlantFlows> withFlows(List<PlantFlows> plants) {
        return plants.stream().filter(plant -> plant.flowsM3s().length > 0);
    }

    /** The plant with this number, or else with this name. */
    private static PlantFlows find(List<PlantFlows> record, String text) {
        List<PlantFlows> named = Lists.only(record, plant -> !plant.name().isEmpty());
        List<PlantFlows> byId = Lists.only(record, plant -> text.strip().equals("" + plant.id()));
        List<PlantFlows> byName = Lists.only(named, it -> TypedText.key(text).equals(TypedText.key(it.name())));
        List<PlantFlows> matches = byId.isEmpty() ? byName : byId;
        if (matches.size() > 1) {
            String problem = TypedText.quote(text) + " names " + PlantFlows.labels(matches);
            throw new InputException("--plants", problem, "Choose by number.");
        } else if (matches.isEmpty()) {
            String fix = TypedText.likely(text, Lists.map(named, PlantFlows::name))
                    .map(name -> "Did you mean " + TypedText.quote(name) + "?")
                    .orElse("It has " + PlantFlows.labels(record) + ".");
            throw new InputException("--plants", "the record has no plant " + TypedText.quote(text), fix);
        }
        return matches.get(0);
    }

    /** Cutting loses data, so it needs more than the model's warning does: all plants at zero, for the first time. */
    private static List<PlantFlows> withoutPadding(List<PlantFlows> plants, StudyCycle cycle, Notes notes) {
        int first = firstPeriod(plants);
        int end = endPeriod(plants);
        IntPredicate dry = period -> Lists.any(plants, plant -> plant.flow(period) == 0)
                && plants.stream().allMatch(plant -> plant.flow(period) == 0 || !plant.has(period));
        double[] together = new double[end - first];
        Arrays.setAll(together, at -> dry.test(first + at) ? 0 : 1);
        int cut = first + Padding.start(together, together.length, 1);
        if (cut == end) {
            return plants;
        }
        notes.assumed.add("The zeros of every plant from " + cycle.periods.describe(cut) + " to "
                + cycle.periods.describe(end - 1) + " are padding, and are cut.");
        return Lists.map(plants, plant -> plant.within(first, cut));
    }
}
