package org.afluente.internal.casefile.json;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.afluente.internal.casefile.text.DateText;
import org.afluente.internal.casefile.text.NumberText;
import org.afluente.internal.casefile.text.TypedText;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Labelled;
import org.jspecify.annotations.Nullable;

/** A value of a JSON file, or an absent one, that knows its place. Every accessor throws InputException on a misfit. */
public final class JsonValue {
    /** Beyond this, a double no longer tells neighbouring whole numbers apart. */
    private static final double EXACT_LIMIT = 0x1p53;

    private final JsonFile file;
    private final @Nullable JsonValue parent;
    private final Object keyOrIndex;
    private final @Nullable Object value;

    JsonValue(JsonFile file, @Nullable JsonValue parent, Object keyOrIndex, @Nullable Object value) {
        this.file = file;
        this.parent = parent;
        this.keyOrIndex = keyOrIndex;
        this.value = value;
    }

    public boolean isPresent() {
        return value != null;
    }

    public boolean isObject() {
        return value instanceof Map;
    }

    public boolean isList() {
        return value instanceof List;
    }

    /** The member, perhaps absent; a key that looks like a misspelling of an absent one draws a warning. */
    public JsonValue get(String key) {
        JsonValue member = peek(key);
        if (!member.isPresent()) {
            member.misspelling().ifPresent(typed -> warnOfKey(typed, "Did you mean \"" + key + "\"?"));
        }
        return member;
    }

    /** The member, without any warning. */
    public JsonValue peek(String key) {
        return new JsonValue(file, this, key, members().get(key));
    }

    public Set<String> keys() {
        return members().keySet();
    }

    /** For an object that holds nothing but our settings. */
    public void warnOfKeysBesides(String... known) {
        List<String> names = List.of(known);
        for (String key : keys()) {
            if (!names.contains(key)) {
                warnOfKey(
                        key,
                        TypedText.likely(key, names)
                                .map(name -> "Did you mean \"" + name + "\"?")
                                .orElse("The keys here are " + String.join(", ", names) + "."));
            }
        }
    }

    /** Sets a member, making the objects on the way. The text is read as JSON where it is that. */
    public void put(List<String> path, String text) {
        String key = path.get(0);
        if (path.size() == 1) {
            members().put(key, JsonFile.parseOrText(text));
            return;
        }
        members().computeIfAbsent(key, unused -> new LinkedHashMap<String, Object>());
        peek(key).put(path.subList(1, path.size()), text);
    }

    public JsonValue required() {
        if (value == null) {
            throw error(
                    "the value is missing",
                    misspelling()
                            .map(typed -> "Rename " + TypedText.quote(typed) + " to \"" + keyOrIndex + "\".")
                            .orElse("Give it a value."));
        }
        return this;
    }

    /** Empty where absent. */
    public List<JsonValue> list() {
        if (value == null) {
            return List.of();
        }
        if (!(value instanceof List<?> list)) {
            throw misfit("a list", "Put the entries between [ and ].");
        }
        return IntStream.range(0, list.size())
                .mapToObj(index -> new JsonValue(file, this, index, list.get(index)))
                .toList();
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
        double number = value instanceof Number given ? given.doubleValue() : Double.NaN;
        if (value instanceof String text) {
            NumberText parser = new NumberText();
            NumberText.Mark mark = parser.scan(TypedText.clean(text));
            if (mark != NumberText.Mark.NOT_A_NUMBER && mark != NumberText.Mark.COMMA_OR_GROUP) {
                number = parser.value(false);
            }
        }
        if (!Double.isFinite(number)) {
            throw misfit("a finite number", "Write a number such as 12.5.");
        }
        return number;
    }

    public long wholeNumber() {
        if ((value instanceof String text ? JsonFile.parseOrText(text) : value) instanceof Long exact) {
            return exact;
        }
        double number = number();
        if (number != Math.rint(number) || Math.abs(number) >= EXACT_LIMIT) {
            throw misfit("a 64-bit whole number", "Write it in digits alone.");
        }
        return (long) number;
    }

    public int integer() {
        return integer(Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    public int integer(int min, int max) {
        long number = wholeNumber();
        if (number < min || number > max) {
            throw error(
                    String.format(
                            Locale.ROOT,
                            "%d is %s of %,d",
                            number,
                            number < min ? "below the minimum" : "above the limit",
                            number < min ? min : max),
                    String.format(Locale.ROOT, "Give a whole number from %,d to %,d.", min, max));
        }
        return (int) number;
    }

    public int integerOr(int fallback, int min, int max) {
        return value == null ? fallback : integer(min, max);
    }

    public boolean flagOr(boolean fallback) {
        if (value == null) {
            return fallback;
        }
        return choice("true", "false").equals("true");
    }

    public String text() {
        required();
        if (isObject() || isList()) {
            throw misfit("a text", "Put a text between double quotes.");
        }
        return TypedText.clean(String.valueOf(value));
    }

    public String textOr(String fallback) {
        return value == null ? fallback : text();
    }

    /** The choice that the text names, whatever its case. */
    public String choice(String... choices) {
        String typed = text();
        for (String choice : choices) {
            if (TypedText.key(choice).equals(TypedText.key(typed))) {
                return choice;
            }
        }
        throw misfit(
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
                    .orElseThrow(() -> misfit("a date with a clear order of day and month", DateText.FIX));
        }
        if (day == DateText.INVALID) {
            throw misfit("a date", DateText.FIX);
        }
        return LocalDate.ofEpochDay(day);
    }

    /** The file and the key, as in "stages.json, stages[3].id". */
    public String place() {
        return parent == null ? file.name() : file.name() + ", " + path();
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

    private InputException misfit(String expected, String fix) {
        String found = isList() ? "a list" : TypedText.quote(isObject() ? "{...}" : String.valueOf(value));
        return error(found + " is not " + expected, fix);
    }

    private Optional<String> misspelling() {
        return parent != null
                        && keyOrIndex instanceof String key
                        && !parent.keys().contains(key)
                ? TypedText.likely(key, parent.keys())
                : Optional.empty();
    }

    private void warnOfKey(String key, String advice) {
        file.warnOfKey(
                key, place() + ": the key " + TypedText.quote(key) + " is not known and has no effect. " + advice);
    }

    @SuppressWarnings("unchecked") // JsonFile builds no other kind of map.
    private Map<String, @Nullable Object> members() {
        if (value == null) {
            return Map.of();
        }
        if (!isObject()) {
            throw misfit("an object", "Put its keys between { and }.");
        }
        return (Map<String, @Nullable Object>) value;
    }
}
