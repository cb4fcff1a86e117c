package org.afluente.internal.cli.runs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.afluente.internal.cli.Main;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.testkit.TestCluster;

/** Runs commands in this process, on one prefix of the shared cluster. */
final class Shell {
    static final Path BASIN = Path.of(System.getProperty("afluente.root"), "examples", "basin");

    private static final ObjectMapper JSON = new ObjectMapper();

    record Outcome(int exitCode, String out, String err) {
        Outcome succeeded() {
            assertThat(exitCode).as(err).isZero();
            return this;
        }

        List<JsonNode> lines() {
            try {
                List<JsonNode> lines = new ArrayList<>();
                for (String line : out.lines().toList()) {
                    lines.add(JSON.readTree(line));
                }
                return lines;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        JsonNode json() {
            return succeeded().lines().get(0);
        }
    }

    private final String prefix = TestCluster.shared().newPrefix();
    private final Path dataDir;

    Shell(Path dataDir) {
        this.dataDir = dataDir;
    }

    String prefix() {
        return prefix;
    }

    ClusterSettings connection() {
        return ClusterSettings.of(
                TestCluster.shared().bootstrapServers(), TestCluster.shared().registryUrl(), Map.of(), prefix);
    }

    Outcome onCluster(Object... words) {
        return onClusterInto(new StringWriter(), words);
    }

    Outcome onClusterInto(Writer out, Object... words) {
        TestCluster cluster = TestCluster.shared();
        return execute(
                out,
                List.of(words),
                "--bootstrap-server",
                cluster.bootstrapServers(),
                "--schema-registry",
                cluster.registryUrl(),
                "--prefix",
                prefix,
                "--partitions",
                3,
                "--data-dir",
                dataDir);
    }

    static Outcome alone(Object... words) {
        return execute(new StringWriter(), words);
    }

    /** A word may be a list of words. */
    private static Outcome execute(Writer out, Object... words) {
        StringWriter err = new StringWriter();
        int exitCode = Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(flatten(List.of(words)).toArray(String[]::new));
        return new Outcome(exitCode, out.toString(), err.toString());
    }

    private static Stream<String> flatten(Object word) {
        return word instanceof List<?> words ? words.stream().flatMap(Shell::flatten) : Stream.of(word.toString());
    }
}
