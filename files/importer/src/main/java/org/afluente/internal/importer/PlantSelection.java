package org.afluente.internal.importer;

import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.history.Padding;
import org.afluente.internal.tables.text.TypedText;

/** Narrows a record to the plants and periods that go into the case. */
final class PlantSelection {
    /** A deviation and one lag cannot be estimated from fewer years. */
    private static final int FEWEST_YEARS = 3;

    private PlantSelection() {}

    static List<PlantFlows> select(List<PlantFlows> record, InitRequest request, Notes notes) {
        InitRequest.Selection wanted = request.selection();
        StudyCycle cycle = request.form().cycle();
        int seasons = cycle.periods().size();
        List<PlantFlows> plants =
                within(named(record, wanted.plants()), wanted.firstYear() * seasons, (wanted.lastYear() + 1) * seasons);
        plants = withoutPadding(plants, cycle, notes);
        List<PlantFlows> tooShort =
                plants.stream().filter(plant -> plant.years() < FEWEST_YEARS).toList();
        String lack = "fewer than " + FEWEST_YEARS + " years on record for some " + cycle.unit();
        if (tooShort.size() == plants.size()
                || (!tooShort.isEmpty() && !wanted.plants().isEmpty())) {
            throw new InputException(
                    request.history().toString(),
                    plants.isEmpty() ? "the record holds no flows" : PlantFlows.labels(tooShort) + ": " + lack,
                    "Give a longer record, or check --years and --plants.");
        }
        if (!tooShort.isEmpty()) {
            notes.assumed.add("Left out, with " + lack + ": " + PlantFlows.labels(tooShort) + ".");
        }
        return plants.stream().filter(plant -> plant.years() >= FEWEST_YEARS).toList();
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

    private static List<PlantFlows> named(List<PlantFlows> record, List<String> wanted) {
        Set<PlantFlows> chosen = wanted.stream().map(text -> find(record, text)).collect(Collectors.toSet());
        return wanted.isEmpty()
                ? record
                : record.stream().filter(chosen::contains).toList();
    }

    /** The plant with this number, or else with this name. */
    private static PlantFlows find(List<PlantFlows> record, String text) {
        List<PlantFlows> named =
                record.stream().filter(plant -> !plant.name().isEmpty()).toList();
        List<PlantFlows> matches = record.stream()
                .filter(plant -> text.strip().equals(Integer.toString(plant.id())))
                .toList();
        if (matches.isEmpty()) {
            matches = named.stream()
                    .filter(plant -> TypedText.key(plant.name()).equals(TypedText.key(text)))
                    .toList();
        }
        if (matches.size() > 1) {
            throw new InputException(
                    "--plants", TypedText.quote(text) + " names " + PlantFlows.labels(matches), "Choose by number.");
        }
        if (matches.isEmpty()) {
            String fix = TypedText.likely(
                            text, named.stream().map(PlantFlows::name).toList())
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
        IntPredicate dry = period -> plants.stream().anyMatch(plant -> plant.flow(period) == 0)
                && plants.stream().allMatch(plant -> plant.flow(period) == 0 || !plant.has(period));
        double[] together = IntStream.range(first, end)
                .mapToDouble(period -> dry.test(period) ? 0 : 1)
                .toArray();
        int cut = first + Padding.start(together, together.length, 1);
        if (cut == end) {
            return plants;
        }
        notes.assumed.add("The zeros of every plant from " + cycle.periods().describe(cut) + " to "
                + cycle.periods().describe(end - 1) + " are padding, and are cut.");
        return within(plants, first, cut);
    }

    private static List<PlantFlows> within(List<PlantFlows> plants, int fromPeriod, int toPeriod) {
        return plants.stream().map(plant -> plant.within(fromPeriod, toPeriod)).toList();
    }
}
