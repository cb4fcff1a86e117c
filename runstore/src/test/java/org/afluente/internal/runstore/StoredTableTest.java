package org.afluente.internal.runstore;

import static org.afluente.internal.runstore.MemoryLogs.OTHER;
import static org.afluente.internal.runstore.MemoryLogs.THIS;
import static org.afluente.internal.runstore.MemoryLogs.manifest;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.avro.PartKey;
import org.afluente.avro.RunKey;
import org.afluente.internal.schemas.kafka.Topic;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each case of the shared table on the rules, without a broker. */
class StoredTableTest {
    private final MemoryLogs logs = new MemoryLogs();

    static Stream<Named<JsonNode>> parts() throws IOException {
        return StoredTable.cases("parts");
    }

    static Stream<Named<JsonNode>> catalogs() throws IOException {
        return StoredTable.cases("catalogs");
    }

    @ParameterizedTest
    @MethodSource
    void parts(JsonNode given) {
        Topic<?, ?> topic = StoredTable.topic(given);
        List<String> partitions = new ArrayList<>();
        for (JsonNode log : given.get("log")) {
            int first = log.get("first_offset").asInt();
            logs.expire(topic, partitions.size(), first);
            partitions.add(". ".repeat(first) + String.join(" ", StoredTable.words(log.get("records"))));
        }
        logs.write(topic, partitions.toArray(String[]::new))
                .run(THIS, manifest(given.get("manifest").asText(), topic));
        for (JsonNode entry : given.get("index")) {
            PartKey key = new PartKey(
                    id(entry.get("run").asText()),
                    topic.name(),
                    entry.get("part").asLong());
            logs.append(
                    Topic.PARTS,
                    0,
                    key,
                    StoredTable.location(entry, entry.get("topic_id").asText()),
                    "");
        }

        StoredTable.assertParts(
                given,
                logs,
                THIS,
                IntStream.range(0, 4)
                        .mapToObj(number -> MemoryLogs.key(topic, THIS, number))
                        .toList());
    }

    @ParameterizedTest
    @MethodSource
    void catalogs(JsonNode given) {
        for (String word : StoredTable.words(given.get("runs"))) {
            RunKey key = new RunKey(id(word));
            if (word.equals("junk")) {
                logs.append(Topic.RUNS, 0, MemoryLogs.JUNK, MemoryLogs.JUNK);
            } else if (word.equals("unknown-id")) {
                logs.append(Topic.RUNS, 0, new byte[] {0, 0, 1, 0, 0, 2, 'x'}, MemoryLogs.bytesOf(key));
            } else if (word.startsWith("bad-value")) {
                logs.append(Topic.RUNS, 0, MemoryLogs.bytesOf(key), MemoryLogs.JUNK);
            } else {
                logs.append(Topic.RUNS, 0, key, manifest("publishing"), word);
            }
        }

        StoredTable.assertCatalog(given, logs, StoredTableTest::id);
    }

    private static String id(String word) {
        return word.endsWith("this") ? THIS : OTHER;
    }
}
