package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.afluente.internal.cli.Main;

/** How a command ended. */
record Outcome(int status, String out, String err) {
    /** Runs a command in this process. */
    static Outcome of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(flatten(arguments).toArray(String[]::new));
        return new Outcome(status, out.toString(), err.toString());
    }

    /** A list among the arguments stands for its elements. */
    static List<String> flatten(Object... arguments) {
        return Arrays.stream(arguments)
                .flatMap(argument -> argument instanceof List<?> list ? list.stream() : Stream.of(argument))
                .map(Object::toString)
                .toList();
    }

    Outcome succeeded() {
        assertThat(status).as(toString()).isZero();
        return this;
    }

    JsonNode json() {
        try {
            return new ObjectMapper().readTree(out);
        } catch (IOException e) {
            throw new AssertionError(toString(), e);
        }
    }

    /** Asserts exit code 1 and one line besides any warnings, and returns that line. */
    String failureLine() {
        List<String> lines = err.lines()
                .filter(line -> !line.startsWith("warning: ")
                        && !line.startsWith("note: ")
                        && !line.startsWith("         and "))
                .toList();
        assertThat(status).as(toString()).isEqualTo(1);
        assertThat(lines).hasSize(1);
        assertThat(out).isEmpty();
        return lines.get(0);
    }
}
