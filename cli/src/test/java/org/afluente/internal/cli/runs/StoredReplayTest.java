package org.afluente.internal.cli.runs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.afluente.internal.producer.StoredCase;
import org.afluente.internal.runstore.StoredTable;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays each case of the table that the Java and Python readers share. */
class StoredReplayTest {
    private static final Map<String, String> ERRORS = Map.of(
            "expired",
            "records are gone from",
            "registry",
            "this schema registry cannot decode",
            "no-such-run",
            "There is no run");

    private final StoredCase stored = new StoredCase();

    @AfterEach
    void close() {
        stored.close();
    }

    static Stream<Named<JsonNode>> parts() throws IOException {
        return StoredTable.cases("parts");
    }

    static Stream<Named<JsonNode>> catalogs() throws IOException {
        return StoredTable.cases("catalogs");
    }

    @ParameterizedTest
    @MethodSource
    void parts(JsonNode given) throws IOException {
        stored.writeParts(given);
        Topic<?, ?> topic = Topic.named(given.get("topic").asText()).orElseThrow();
        List<String> reads = StoredTable.words(given.get("reads"));
        List<JsonNode> keys = new ArrayList<>();
        for (SpecificRecord key : stored.keys(topic)) {
            keys.add(new ObjectMapper().readTree(key.toString()));
        }

        Shell.Outcome all = replay("--topic", topic.name());

        if (topic.equals(Topic.OBSERVATIONS)) {
            assertThat(reads).containsOnly("expired");
            assertThat(all.succeeded().err()).contains("no longer has 4 records");
            return;
        }
        int whole = (int) reads.stream().takeWhile("whole"::equals).count();
        assertGives(all, keys.subList(0, 2 * whole), whole == 2 ? "whole" : reads.get(whole));
        if (topic.equals(Topic.FORWARD)) {
            assertGives(replay("--stages", "2-3"), keys.subList(2, reads.get(1).equals("whole") ? 4 : 2), reads.get(1));
        }
    }

    @ParameterizedTest
    @MethodSource
    void catalogs(JsonNode given) {
        stored.writeCatalog(given);
        String opens = given.get("open_this").asText();

        assertGives(replay(), List.of(), opens.equals("opens") ? "incomplete" : opens);
    }

    private static void assertGives(Shell.Outcome outcome, List<JsonNode> keys, String ending) {
        assertThat(outcome.lines().stream().map(line -> line.get("key")).toList())
                .isEqualTo(keys);
        assertThat(outcome.exitCode()).as(outcome.err()).isEqualTo(ERRORS.containsKey(ending) ? 1 : 0);
        if (!ending.equals("whole")) {
            assertThat(outcome.err()).contains(ERRORS.getOrDefault(ending, "is incomplete"));
        }
    }

    private Shell.Outcome replay(String... flags) {
        ClusterSettings cluster = stored.settings();
        return Shell.alone(
                "replay",
                stored.id("this"),
                List.of(flags),
                "--bootstrap-server",
                cluster.bootstrapServers(),
                "--schema-registry",
                cluster.registryUrls().get(0),
                "--prefix",
                cluster.prefix());
    }
}
