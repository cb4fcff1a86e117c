package org.afluente.internal.casefile.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.afluente.internal.casefile.table.Tables;
import org.afluente.internal.casefile.text.Conventions;
import org.afluente.internal.casefile.text.FileProblems;
import org.afluente.internal.casefile.text.TextFile;
import org.afluente.internal.casefile.text.TypedText;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.jspecify.annotations.Nullable;

/** One parsed JSON file: maps, lists, strings, booleans, longs and doubles. A null counts as an absent key. */
public final class JsonFile {
    public static final long MAX_BYTES = 256L << 20;
    public static final int MAX_DEPTH = 64;

    /** Boxed numbers and map entries take several times their text. */
    private static final int HEAP_PER_BYTE = 8;

    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private final String name;
    private final Consumer<Finding> findings;
    private final Set<String> warnedKeys = new HashSet<>();
    private final Object root;
    private @Nullable Conventions conventions;

    private JsonFile(String name, Object root, Consumer<Finding> findings) {
        this.name = name;
        this.root = root;
        this.findings = findings;
    }

    /** {@code name} stands for the file in messages; {@code findings} hears of misspelt keys. */
    public static JsonValue read(Path path, String name, Consumer<Finding> findings) {
        try {
            Tables.requireFile(path, name, MAX_BYTES);
            SizeLimits.requireHeap(name, "reading it", (double) HEAP_PER_BYTE * Files.size(path));
            StringWriter text = new StringWriter();
            try (Reader reader = TextFile.open(path, name)) {
                reader.transferTo(text);
            }
            Object root = parse(withoutCodeFence(text.toString()));
            if (!(root instanceof Map)) {
                throw new InputException(name, "does not hold a JSON object", "Put its content between { and }.");
            }
            return new JsonValue(new JsonFile(name, root, findings), null, "", root);
        } catch (JsonProcessingException malformed) {
            throw malformed(name, malformed);
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        } catch (OutOfMemoryError tooDense) {
            throw new InputException(name, "does not fit in the heap", "Raise the heap with JAVA_OPTS=-Xmx4g.");
        }
    }

    /** A value typed on the command line: JSON where it is that, and otherwise plain text. */
    static @Nullable Object parseOrText(String text) {
        try {
            return parse(text);
        } catch (IOException notJson) {
            return text;
        }
    }

    String name() {
        return name;
    }

    /** Once for each key, however many entries of a list repeat it. */
    void warnOfKey(String key, String message) {
        if (warnedKeys.add(key)) {
            findings.accept(new Finding("unknown-key", message));
        }
    }

    Optional<Boolean> dayFirst() {
        if (conventions == null) {
            conventions = new Conventions('\0');
            survey(root, conventions);
        }
        return conventions.dayFirst(0);
    }

    private static void survey(@Nullable Object value, Conventions conventions) {
        if (value instanceof String text) {
            conventions.observe(0, text);
        } else if (value instanceof Map<?, ?> object) {
            object.values().forEach(member -> survey(member, conventions));
        } else if (value instanceof List<?> list) {
            list.forEach(element -> survey(element, conventions));
        }
    }

    private static String withoutCodeFence(String text) {
        int start = text.indexOf('\n');
        int end = text.lastIndexOf("```");
        return text.startsWith("```") && start > 0 && end > start ? text.substring(start, end) : text;
    }

    private static @Nullable Object parse(String text) throws IOException {
        try (JsonParser parser = FACTORY.createParser(text)) {
            if (parser.nextToken() == null) {
                throw new JsonParseException(parser, "the file holds no value");
            }
            Object value = value(parser, 1);
            if (parser.nextToken() != null) {
                throw new JsonParseException(parser, "text follows the closing brace");
            }
            return value;
        }
    }

    private static @Nullable Object value(JsonParser parser, int depth) throws IOException {
        if (depth > MAX_DEPTH) {
            throw new JsonParseException(parser, "nesting is deeper than the limit of " + MAX_DEPTH + " levels");
        }
        return switch (parser.currentToken()) {
            case START_OBJECT -> object(parser, depth);
            case START_ARRAY -> {
                List<@Nullable Object> list = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    list.add(value(parser, depth + 1));
                }
                yield list;
            }
            case VALUE_STRING -> parser.getText();
            case VALUE_NUMBER_INT ->
                parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                        ? (Object) parser.getDoubleValue()
                        : (Object) parser.getLongValue();
            case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            default -> null;
        };
    }

    private static Map<String, @Nullable Object> object(JsonParser parser, int depth) throws IOException {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String key = parser.currentName();
            if (object.containsKey(key)) {
                throw new JsonParseException(
                        parser, "the key " + TypedText.quote(key) + " appears twice in one object");
            }
            parser.nextToken();
            object.put(key, value(parser, depth + 1));
        }
        return object;
    }

    private static InputException malformed(String name, JsonProcessingException failure) {
        JsonLocation at = failure.getLocation();
        // Jackson goes on to name its own classes and switches.
        String reason = failure.getOriginalMessage()
                .replaceAll("(?s)( \\((start marker|for \\w+ starting|[^()]*`)|: enable `).*", "");
        return new InputException(
                at == null ? name : name + ", line " + at.getLineNr() + ", column " + at.getColumnNr(),
                "malformed JSON: " + TypedText.clean(reason),
                "Correct the file at or just before that place.");
    }
}
