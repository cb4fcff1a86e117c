package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.stream.Stream;
import org.afluente.consumer.Afluente;
import org.afluente.internal.runstore.StoredTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reads each case of the shared table from a broker. */
class StoredRunsTest {
    private final StoredCase stored = new StoredCase();
    private final Prefix prefix = stored.prefix;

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
    void parts(JsonNode given) {
        stored.writeParts(given);

        StoredTable.assertParts(given, prefix.clients, stored.id("this"), stored.keys(StoredTable.topic(given)));
    }

    @ParameterizedTest
    @MethodSource
    void catalogs(JsonNode given) {
        stored.writeCatalog(given);

        StoredTable.assertCatalog(given, prefix.clients, stored::id);
        try (Afluente client = prefix.client()) {
            if (given.get("listed").isArray()) {
                StoredTable.assertListed(given, stored::id, client::runs);
            } else {
                assertThatThrownBy(client::runs).hasMessageContaining("this schema registry cannot decode");
            }
        }
    }
}
