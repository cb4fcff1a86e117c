package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.service.ClusterSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class ClusterOptionsTest {
    @TempDir
    Path folder;

    private static ClusterOptions parse(Object... arguments) {
        return CommandLine.populateCommand(
                new ClusterOptions(), Outcome.flatten(arguments).toArray(String[]::new));
    }

    @Test
    void flagsOverrideTheFileAndNothingIsContactedYet() throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.properties"), "bootstrap.servers=file:1\nschema.registry.url=http://a, http://b\n");

        try (ClusterSession session = parse(
                        "--command-config",
                        file,
                        "--bootstrap-server",
                        "flag:2",
                        "--retention",
                        "2d",
                        "--partitions",
                        5)
                .open()) {
            ClusterSettings connection = session.settings();
            assertThat(connection.bootstrapServers()).isEqualTo("flag:2");
            assertThat(connection.registryUrls()).containsExactly("http://a", "http://b");
            assertThat(connection.retentionMs()).isEqualTo(172_800_000);
            assertThat(connection.partitions()).isEqualTo(5);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-8 BOM", "UTF-16LE BOM", "UTF-16BE BOM", "windows-1252"})
    void propertiesReadTheSameHoweverTheyWereSaved(String saved) throws IOException {
        String text = (saved.endsWith("BOM") ? "\uFEFF" : "") + "basic.auth.user.info = joão:maçã \r\n\r\n# note\r\n";
        Path file = Files.writeString(folder.resolve("a.properties"), text, Charset.forName(saved.split(" ")[0]));

        assertThat(CommandConfig.read(file)).isEqualTo(Map.of("basic.auth.user.info", "joão:maçã"));
    }

    @Test
    void theFlagsToRepeatAreQuotedAndHoldNoPassword() {
        assertThat(parse().flags()).isEmpty();
        assertThat(parse("--data-dir", "it's here", "--prefix", "b").flags())
                .isEqualTo(" --data-dir 'it'\\''s here' --prefix b");
        assertThat(parse("--bootstrap-server", "k:1", "--schema-registry", "https://a:p@ss@one,https://b:c@two")
                        .flags())
                .isEqualTo(" --bootstrap-server k:1 --schema-registry https://one,https://two");
    }

    @Test
    void badUsageIsRefusedBeforeAnythingStarts() throws IOException {
        Path backslash = Files.writeString(folder.resolve("b.properties"), "ssl.truststore.location=C:\\users\\ana");
        Map<List<?>, String> messages = Map.of(
                List.of("invert", "--bootstrap-server", "kafka:1"), "Add --schema-registry",
                List.of("invert", "--schema-registry", "http://registry"), "Add --bootstrap-server",
                List.of("invert", "--bootstrap-server", "kafka", "--schema-registry", "http://registry"), "host:port",
                List.of("invert", "--command-config", folder.resolve("absent")), "no such file",
                List.of("invert", "--command-config", backslash), "backslash",
                List.of("invert", "--threads", 0), "--threads",
                List.of("serve", "--prefix", "a/b"), "--prefix",
                List.of("serve", "--partitions", 0), "--partitions",
                List.of("serve", "--retention", "7"), "as in 7d",
                List.of("serve", "--kafka-port", 70_000), "not a port");

        messages.forEach((command, message) -> {
            Outcome outcome = Outcome.of(command, "--data-dir", folder.resolve("data"));
            assertThat(outcome.status()).as(outcome.toString()).isEqualTo(2);
            assertThat(outcome.err()).contains(message);
        });
        assertThat(Outcome.of("waiting", "--data-dir", folder.resolve("data"), "--json")
                        .out())
                .isEqualTo("[]\n");
        assertThat(folder.resolve("data")).doesNotExist();
    }
}
