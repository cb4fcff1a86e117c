package org.afluente.internal.tables.json;

import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.afluente.internal.model.Labelled;
import org.jspecify.annotations.Nullable;

/** Writes JSON whose bytes are the same on every JVM and system. */
public final class JsonOutput {
    private static final DefaultIndenter INDENTER = new DefaultIndenter("  ", "\n");
    private static final DefaultPrettyPrinter LAYOUT = new DefaultPrettyPrinter(Separators.createDefaultInstance()
                    .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                    .withArrayEmptySeparator("")
                    .withObjectEmptySeparator(""))
            .withObjectIndenter(INDENTER)
            .withArrayIndenter(INDENTER);

    private JsonOutput() {}

    /** An object from alternating keys and values, in that order, without the nulls and with enums as their labels. */
    public static Map<String, Object> object(@Nullable Object... keysAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int at = 0; at < keysAndValues.length; at += 2) {
            Object value = keysAndValues[at + 1];
            if (value != null) {
                object.put(
                        String.valueOf(keysAndValues[at]),
                        value instanceof Labelled constant ? constant.label() : value);
            }
        }
        return object;
    }

    public static void write(Path path, Map<String, Object> root) throws IOException {
        // The JDK's own digits for a double changed in release 19; the fast writer's are the same on every JVM.
        Files.write(
                path,
                JsonFile.MAPPER
                        .writer(LAYOUT)
                        .with(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                        .writeValueAsBytes(root));
        Files.writeString(path, "\n", StandardOpenOption.APPEND);
    }

    /** A list of numbers on one line, so that a matrix is written a row to a line. */
    public static RawValue row(double[] numbers) {
        return new RawValue(Arrays.stream(numbers)
                .mapToObj(number -> NumberOutput.toString(number, true))
                .collect(Collectors.joining(", ", "[", "]")));
    }
}
