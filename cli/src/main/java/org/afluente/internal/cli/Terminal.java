package org.afluente.internal.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.validation.WarningKind;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Results go to standard output, warnings to standard error. */
public final class Terminal {
    private static final int SHOWN_PER_CODE = 2;
    private static final String LISTED = ", listed in validation.json and by check --json";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    private final Map<String, Object> addedToJson = new LinkedHashMap<>();

    /** Unlike one on System.out, this writer's {@code checkError} notices a closed pipe. */
    static PrintWriter writerOn(FileDescriptor stream) {
        return new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8)), true);
    }

    /** For a name within a line. {@link #out} and {@link #err} mask the rest, but cannot tell whose a line's end is. */
    public static String printable(String name) {
        return Text.masked(name);
    }

    /** "hydro 3", "hydros 1, 2". */
    public static String hydros(List<Integer> ids) {
        return (ids.size() == 1 ? "hydro " : "hydros ") + Text.list(ids);
    }

    /** The same value without control characters. JSON on one line has them only in strings, where escapes are valid. */
    public static String escaped(String json) {
        return Text.replaceControls(
                json,
                control -> control.chars()
                        .mapToObj(unit -> "\\u" + HexFormat.of().withUpperCase().toHexDigits((char) unit))
                        .collect(Collectors.joining()));
    }

    public MaskingWriter out() {
        return new MaskingWriter(spec.commandLine().getOut());
    }

    public MaskingWriter err() {
        return new MaskingWriter(spec.commandLine().getErr());
    }

    public boolean json() {
        return json;
    }

    /** Gives the command's result, which must be an object, a further key. */
    public void addToJson(String key, Object value) {
        addedToJson.put(key, value);
    }

    /** One line; a record's components appear in snake case. */
    public void printJson(Object result) {
        try {
            Object whole = result;
            if (!addedToJson.isEmpty()) {
                ObjectNode object = Json.MAPPER.valueToTree(result);
                addedToJson.forEach(object::putPOJO);
                whole = object;
            }
            out().println(escaped(Json.MAPPER.writeValueAsString(whole)));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Prints the result with --json, and otherwise the line. */
    public void print(Object result, String line) {
        if (json) {
            printJson(result);
        } else {
            out().println(line);
        }
    }

    public void warn(String message) {
        err().println("warning: " + message);
    }

    /** What needs action comes first. Of each code, the first few and a count of the rest; of a harmless one, a count. */
    public void printWarnings(List<Finding> findings) {
        printWarnings(findings, LISTED);
    }

    /** {@code listed} ends the line that counts those which are not shown. */
    public void printWarnings(List<Finding> findings, String listed) {
        Map<String, List<Finding>> byCode = findings.stream()
                .sorted(Comparator.comparing(finding -> WarningKind.of(finding.code())))
                .collect(Collectors.groupingBy(Finding::code, LinkedHashMap::new, Collectors.toList()));
        byCode.forEach((code, alike) -> {
            WarningKind kind = WarningKind.of(code);
            if (kind == WarningKind.HARMLESS) {
                err().println("note: " + Text.count(alike.size(), "harmless warning") + " (" + code + ")" + listed);
                return;
            }
            String label = kind == WarningKind.FIT ? "warning: on the fit of " : "warning: ";
            int shown = alike.size() == SHOWN_PER_CODE + 1 ? alike.size() : SHOWN_PER_CODE;
            alike.stream().limit(shown).forEach(finding -> err().println(label + finding.message()));
            if (alike.size() > shown) {
                err().println("         and " + (alike.size() - shown) + " more like it (" + code + ")" + listed);
            }
        });
        err().flush();
    }

    /** Loaded only by commands that print JSON. */
    private static final class Json {
        static final ObjectMapper MAPPER = JsonMapper.builder()
                .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .build();
    }
}
