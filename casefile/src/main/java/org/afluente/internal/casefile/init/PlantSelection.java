package org.afluente.internal.casefile.init;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.afluente.internal.casefile.text.TypedText;
import org.afluente.internal.model.InputException;

/** Narrows a record to the plants and months that go into the case. */
final class PlantSelection {
    /** Fewer leave nothing to estimate a deviation and a lag from. */
    private static final int FEWEST_YEARS = 3;

    private PlantSelection() {}

    static List<Plant> select(List<Plant> record, InitRequest request, Notes notes) {
        List<Plant> plants =
                within(named(record, request.plants()), request.firstYear() * 12, (request.lastYear() + 1) * 12);
        plants = withoutPadding(plants, notes);
        List<String> tooShort = plants.stream()
                .filter(plant -> plant.years() < FEWEST_YEARS)
                .map(Plant::label)
                .toList();
        String lack = "fewer than " + FEWEST_YEARS + " years on record for some month";
        if (tooShort.size() == plants.size()
                || (!tooShort.isEmpty() && !request.plants().isEmpty())) {
            throw new InputException(
                    request.history().toString(),
                    plants.isEmpty() ? "the record holds no flows" : Notes.some(tooShort) + ": " + lack,
                    "Give a longer record, or check --years and --plants.");
        }
        if (!tooShort.isEmpty()) {
            notes.assumed.add("Left out, with " + lack + ": " + Notes.some(tooShort) + ".");
        }
        return plants.stream().filter(plant -> plant.years() >= FEWEST_YEARS).toList();
    }

    static int firstMonth(List<Plant> plants) {
        return plants.stream()
                .filter(plant -> plant.flowsM3s().length > 0)
                .mapToInt(Plant::firstMonth)
                .min()
                .orElse(0);
    }

    /** Exclusive. */
    static int endMonth(List<Plant> plants) {
        return plants.stream()
                .filter(plant -> plant.flowsM3s().length > 0)
                .mapToInt(Plant::endMonth)
                .max()
                .orElse(0);
    }

    private static List<Plant> named(List<Plant> record, List<String> wanted) {
        Set<Plant> chosen = new HashSet<>();
        for (String text : wanted) {
            List<Plant> matches = record.stream()
                    .filter(plant -> text.strip().equals(Integer.toString(plant.id())))
                    .toList();
            if (matches.isEmpty()) {
                matches = record.stream()
                        .filter(plant -> !plant.name().isEmpty()
                                && TypedText.key(plant.name()).equals(TypedText.key(text)))
                        .toList();
            }
            if (matches.size() > 1) {
                throw new InputException(
                        "--plants",
                        TypedText.quote(text) + " names "
                                + Notes.some(matches.stream().map(Plant::label).toList()),
                        "Choose by number.");
            }
            if (matches.isEmpty()) {
                throw new InputException(
                        "--plants",
                        "the record has no plant " + TypedText.quote(text),
                        TypedText.likely(
                                        text,
                                        record.stream()
                                                .map(Plant::name)
                                                .filter(name -> !name.isEmpty())
                                                .toList())
                                .map(name -> "Did you mean " + TypedText.quote(name) + "?")
                                .orElse("It has "
                                        + Notes.some(record.stream()
                                                .map(Plant::label)
                                                .toList()) + "."));
            }
            chosen.addAll(matches);
        }
        return record.stream()
                .filter(plant -> wanted.isEmpty() || chosen.contains(plant))
                .toList();
    }

    /** Decks fill their last year up with zeros. Rivers that run dry together have done so before. */
    private static List<Plant> withoutPadding(List<Plant> plants, Notes notes) {
        IntPredicate dry = month -> plants.stream().anyMatch(plant -> plant.flow(month) == 0)
                && plants.stream().allMatch(plant -> plant.flow(month) == 0 || !plant.has(month));
        int first = firstMonth(plants);
        int end = endMonth(plants);
        int cut = end;
        while (cut > first && dry.test(cut - 1)) {
            cut--;
        }
        if (cut == end || cut == first || IntStream.range(first, cut).anyMatch(dry)) {
            return plants;
        }
        notes.assumed.add("The zeros of every plant from " + Plant.describe(cut) + " to " + Plant.describe(end - 1)
                + " are padding, and are cut.");
        return within(plants, first, cut);
    }

    private static List<Plant> within(List<Plant> plants, int fromMonth, int toMonth) {
        return plants.stream().map(plant -> plant.within(fromMonth, toMonth)).toList();
    }
}
