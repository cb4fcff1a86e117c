package org.afluente.internal.tables.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.Overrides;
import org.afluente.internal.tables.table.Tables;
import org.afluente.internal.tables.text.Conventions;
import org.afluente.internal.tables.text.Encoding;
import org.afluente.internal.tables.text.FileProblems;
import org.afluente.internal.tables.text.TextFile;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/** One JSON file as Jackson's tree, read with the comments and trailing commas that people leave in it. */
public final class JsonFile {
    public static final long MAX_BYTES = 256L << 20;
    public static final int MAX_DEPTH = 64;

    /** The tree takes several times the memory of its text. */
    private static final int HEAP_PER_BYTE = 8;

    static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .build())
            .enable(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    final String name;
    Overrides overrides = Overrides.NONE;
    private final JsonNode root;
    private @Nullable Conventions conventions;

    private JsonFile(String name, JsonNode root) {
        this.name = name;
        this.root = root;
    }

    /** {@code name} stands for the file in messages. */
    public static JsonValue read(Path path, String name) {
        try {
            Tables.requireFile(path, name, MAX_BYTES);
            SizeLimits.requireHeap(name, "reading it", (double) HEAP_PER_BYTE * Files.size(path));
            StringWriter text = new StringWriter();
            try (Reader reader = TextFile.open(path, name, Encoding.detected())) {
                reader.transferTo(text);
            }
            JsonNode root = parse(withoutCodeFence(text.toString()));
            if (!root.isObject()) {
                throw new InputException(name, "does not hold a JSON object", "Put its content between { and }.");
            }
            return new JsonValue(new JsonFile(name, root), null, "", root, new KnownKeys());
        } catch (JsonProcessingException malformed) {
            throw malformed(name, malformed);
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        } catch (OutOfMemoryError tooDense) {
            throw new InputException(name, "does not fit in the heap", "Raise the heap with JAVA_OPTS=-Xmx4g.");
        }
    }

    /** A value typed on the command line: JSON where it is that, and otherwise plain text. */
    static JsonNode parseOrText(String text) {
        try {
            return parse(text);
        } catch (IOException notJson) {
            return TextNode.valueOf(text);
        }
    }

    Optional<Boolean> dayFirst() {
        if (conventions == null) {
            conventions = new Conventions('\0');
            survey(root, conventions);
        }
        return conventions.dayFirst(0);
    }

    private static void survey(JsonNode value, Conventions conventions) {
        if (value.isTextual()) {
            conventions.observe(0, value.textValue());
        }
        value.forEach(child -> survey(child, conventions));
    }

    private static String withoutCodeFence(String text) {
        int start = text.indexOf('\n');
        int end = text.lastIndexOf("```");
        return text.startsWith("```") && start > 0 && end > start ? text.substring(start, end) : text;
    }

    private static JsonNode parse(String text) throws IOException {
        JsonParser parser = MAPPER.createParser(text);
        try {
            JsonNode value = MAPPER.readTree(parser);
            if (value == null || parser.nextToken() != null) {
                throw new JsonParseException(
                        parser, value == null ? "the file holds no value" : "text follows the closing brace");
            }
            return value;
        } catch (MismatchedInputException repeatedKey) {
            throw new JsonParseException(
                    parser, "the key " + TypedText.quote(parser.currentName()) + " appears twice in one object");
        } catch (StreamConstraintsException tooLarge) {
            throw parser.getParsingContext().getNestingDepth() > MAX_DEPTH
                    ? new JsonParseException(parser, "nesting is deeper than the limit of " + MAX_DEPTH + " levels")
                    : tooLarge;
        } finally {
            parser.close();
        }
    }

    private static InputException malformed(String name, JsonProcessingException failure) {
        JsonLocation at = failure.getLocation();
        // The end of Jackson's message names its own classes and options, which mean nothing to the user.
        String reason = failure.getOriginalMessage()
                .replaceAll("(?s)( \\((start marker|for \\w+ starting|[^()]*`)|: enable `).*", "");
        return new InputException(
                at == null ? name : name + ", line " + at.getLineNr() + ", column " + at.getColumnNr(),
                "malformed JSON: " + TypedText.clean(reason),
                "Correct the file at or just before that place.");
    }
}
