package org.afluente.internal.tables.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.input.Overrides;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.NumberText;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/** A JSON node with its path, for messages. A null counts as absent, and a wrong type throws InputException. */
public final class JsonValue {
    /** Beyond this, a double no longer tells neighbouring whole numbers apart. */
    private static final double EXACT_LIMIT = 0x1p53;

    private final JsonFile file;
    private final @Nullable JsonValue parent;
    private final Object keyOrIndex;
    final JsonNode value;
    final KnownKeys known;

    JsonValue(JsonFile file, @Nullable JsonValue parent, Object keyOrIndex, JsonNode value, KnownKeys known) {
        this.file = file;
        this.parent = parent;
        this.keyOrIndex = keyOrIndex;
        this.value = value;
        this.known = known;
    }

    public boolean isPresent() {
        return !value.isMissingNode() && !value.isNull();
    }

    public boolean isObject() {
        return value.isObject();
    }

    public boolean isList() {
        return value.isArray();
    }

    /** The member, perhaps absent. Its key is from now on known here, and in the other entries of the same list. */
    public JsonValue get(String key) {
        JsonValue member = peek(key);
        member.known.asked = true;
        return member;
    }

    /** The member, for a look that does not count as reading it: it can still be an {@link UnknownKey}. */
    public JsonValue peek(String key) {
        return new JsonValue(file, this, key, members().path(key), known.member(key));
    }

    /** Declares that the member at this dotted path needs no reader, whatever it holds. A path goes through lists. */
    public void passOver(String path) {
        KnownKeys place = known;
        for (String key : path.split("\\.", -1)) {
            place = place.member(key);
        }
        place.passedOver = true;
    }

    public Set<String> keys() {
        return members().propertyStream().map(Map.Entry::getKey).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** Puts the entry's value into this root. Messages about that value then name the flag, and not the file. */
    public void override(Overrides.Entry entry) {
        put(List.of(entry.key().split("\\.")), entry.text());
        file.overrides = file.overrides.and(entry.flag(), Map.of(entry.key(), entry.text()));
    }

    public Overrides overrides() {
        return file.overrides;
    }

    /** Whether a flag wrote all or part of this value. */
    public boolean isOverridden() {
        return overrides().placeOf(path()).isPresent();
    }

    /** Sets a member, making the objects on the way. The text is read as JSON where it is that. */
    public void put(List<String> path, String text) {
        ObjectNode object = (ObjectNode) members();
        String key = path.get(0);
        if (path.size() == 1) {
            object.set(key, JsonFile.parseOrText(text));
            return;
        }
        if (!object.hasNonNull(key)) {
            object.putObject(key);
        }
        peek(key).put(path.subList(1, path.size()), text);
    }

    public JsonValue required() {
        if (!isPresent()) {
            throw error(
                    "the value is missing",
                    misspelling()
                            .map(typed -> "Rename " + TypedText.quote(typed) + " to \"" + keyOrIndex + "\".")
                            .orElse("Give it a value."));
        }
        return this;
    }

    /** For an optional key whose absence leads to an error that would hide the warning of its misspelling. */
    public void refuseMisspelling() {
        if (misspelling().isPresent()) {
            required();
        }
    }

    /** Empty where absent. */
    public List<JsonValue> list() {
        if (isPresent() && !isList()) {
            throw mismatch("a list", "Put the entries between [ and ].");
        }
        return IntStream.range(0, value.size()).mapToObj(this::entry).toList();
    }

    JsonValue entry(int index) {
        return new JsonValue(file, this, index, value.get(index), known);
    }

    /** The objects of a list by ascending {@code key}, which must be a distinct whole number in each. */
    public SortedMap<Integer, JsonValue> byId(String key) {
        SortedMap<Integer, JsonValue> entries = new TreeMap<>();
        for (JsonValue entry : list()) {
            JsonValue id = entry.get(key);
            JsonValue earlier = entries.put(id.integer(), entry);
            if (earlier != null) {
                throw id.error(
                        id.integer() + " is also the " + key + " of " + earlier.path(),
                        "Keep one of the two, or renumber it.");
            }
        }
        return entries;
    }

    public double[] numbers() {
        return required().list().stream().mapToDouble(JsonValue::number).toArray();
    }

    public double number() {
        required();
        double number = value.isNumber() ? value.doubleValue() : Double.NaN;
        if (value.isTextual()) {
            NumberText parser = new NumberText();
            NumberText.Mark mark = parser.scan(text());
            if (mark != NumberText.Mark.NOT_A_NUMBER && mark != NumberText.Mark.COMMA_OR_GROUP) {
                number = parser.value(false);
            }
        }
        if (!Double.isFinite(number)) {
            throw mismatch("a finite number", "Write a number such as 12.5.");
        }
        return number;
    }

    public long wholeNumber() {
        JsonNode exact = value.isTextual() ? JsonFile.parseOrText(value.textValue()) : value;
        if (exact.isInt() || exact.isLong()) {
            return exact.longValue();
        }
        double number = number();
        if (number != Math.rint(number) || Math.abs(number) >= EXACT_LIMIT) {
            throw mismatch("a 64-bit whole number", "Write it in digits alone.");
        }
        return (long) number;
    }

    public int integer() {
        return integer(Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    public int integer(int min, int max) {
        long number = wholeNumber();
        if (number < min || number > max) {
            String problem = number < min ? "%d is below the minimum of %,d" : "%d is above the limit of %,d";
            throw error(
                    String.format(Locale.ROOT, problem, number, number < min ? min : max),
                    String.format(Locale.ROOT, "Give a whole number from %,d to %,d.", min, max));
        }
        return (int) number;
    }

    public int integerOr(int fallback, int min, int max) {
        return isPresent() ? integer(min, max) : fallback;
    }

    public boolean flagOr(boolean fallback) {
        return isPresent() ? choice("true", "false").equals("true") : fallback;
    }

    public String text() {
        required();
        if (isObject() || isList()) {
            throw mismatch("a text", "Put a text between double quotes.");
        }
        return TypedText.clean(value.isBigInteger() ? String.valueOf(value.doubleValue()) : value.asText());
    }

    public String textOr(String fallback) {
        return isPresent() ? text() : fallback;
    }

    /** The choice that the text names, whatever its case. */
    public String choice(String... choices) {
        String typed = text();
        for (String choice : choices) {
            if (TypedText.key(choice).equals(TypedText.key(typed))) {
                return choice;
            }
        }
        throw mismatch(
                "one of " + String.join(", ", choices),
                TypedText.likely(typed, List.of(choices))
                        .map(choice -> "Did you mean \"" + choice + "\"?")
                        .orElse("Choose one of those."));
    }

    public <E extends Enum<E> & Labelled> E choice(Class<E> type) {
        String[] labels = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.label())
                .toArray(String[]::new);
        return Labelled.parse(type, choice(labels)).orElseThrow();
    }

    public LocalDate date() {
        int dayFirst = DateText.parse(text(), true);
        int monthFirst = DateText.parse(text(), false);
        int day = dayFirst;
        if (dayFirst != monthFirst) {
            day = file.dayFirst()
                    .map(first -> first ? dayFirst : monthFirst)
                    .orElseThrow(() -> mismatch("a date with a clear order of day and month", DateText.FIX));
        }
        if (day == DateText.INVALID) {
            throw mismatch("a date", DateText.FIX);
        }
        return LocalDate.ofEpochDay(day);
    }

    /** The file and the key, as in "stages.json, stages[3].id", or the flag that overrode it. */
    public String place() {
        return overrides().placeOf(path()).orElseGet(this::placeInFile);
    }

    String placeInFile() {
        return parent == null ? file.name : file.name + ", " + path();
    }

    public String path() {
        String above = parent == null ? "" : parent.path();
        if (keyOrIndex instanceof Integer) {
            return above + "[" + keyOrIndex + "]";
        }
        return (above.isEmpty() ? "" : above + ".") + TypedText.clean(keyOrIndex.toString());
    }

    public InputException error(String problem, String fix) {
        return new InputException(place(), problem, fix);
    }

    private InputException mismatch(String expected, String fix) {
        String found = isList() ? "a list" : TypedText.quote(isObject() ? "{...}" : value.asText());
        return error(found + " is not " + expected, fix);
    }

    private Optional<String> misspelling() {
        return parent != null && keyOrIndex instanceof String key && value.isMissingNode()
                ? TypedText.likely(key, parent.keys())
                : Optional.empty();
    }

    private JsonNode members() {
        if (isPresent() && !isObject()) {
            throw mismatch("an object", "Put its keys between { and }.");
        }
        return value;
    }
}
