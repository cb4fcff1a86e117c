package org.afluente.internal.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.par.PastInflowsDigest;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.avro.EarlierVersion;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryClient;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.SchemaCompatibilityType;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fails when a change would strand the records that users have stored, or the programs that they have written. */
class CompatibilityTest {
    private static JsonNode stored() throws IOException {
        return Samples.JSON.readTree(CompatibilityTest.class.getResource("/records-v1.json"));
    }

    static Stream<JsonNode> storedRecords() throws IOException {
        List<JsonNode> records = new ArrayList<>();
        for (String name : List.of(
                "v1", "v2", "studies-v1", "calibrated-v1", "forecasts-v1", "lognormal-v1", "graphs-v1", "thin-v1")) {
            Samples.JSON
                    .readTree(CompatibilityTest.class.getResource("/records-" + name + ".json"))
                    .get("records")
                    .forEach(records::add);
        }
        return records.stream();
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("storedRecords")
    void storedRecordReadsWithTodaysSchema(JsonNode record) throws Exception {
        AvroBinary<?> today = AvroBinary.of(
                Class.forName("org.afluente.avro." + record.get("schema").asText())
                        .asSubclass(SpecificRecord.class));
        Schema then = new Schema.Parser().parse(record.get("writer_schema").toString());

        SpecificRecord read = today.reader(then)
                .read(HexFormat.of().parseHex(record.get("hex").asText()), 0);

        assertHolds(Samples.JSON.readTree(read.toString()), record.get("fields"));
        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(today.schema(), then)
                        .getType())
                .isEqualTo(SchemaCompatibilityType.COMPATIBLE);
        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(then, today.schema())
                        .getType())
                .isEqualTo(SchemaCompatibilityType.COMPATIBLE);
    }

    @Test
    void everyKeyAndValueHasAStoredRecord() throws IOException {
        assertThat(storedRecords().map(record -> record.get("schema").asText()))
                .containsAll(Samples.types().map(Class::getSimpleName).toList());
    }

    @Test
    void topicsKeepTheirNames() {
        assertThat(Topic.ALL)
                .extracting(Topic::name)
                .contains(
                        "runs",
                        "parts",
                        "models",
                        "correlations",
                        "validation",
                        "observations",
                        "inverted",
                        "openings",
                        "forward",
                        "backward",
                        "nodes",
                        "rejected");
        assertThat(Topic.OF_STUDIES)
                .extracting(Topic::name)
                .contains("measurements", "forecasts", "editions", "outlooks", "rollers");
    }

    @Test
    void storedDigestsAreTodaysDigests() throws IOException {
        JsonNode digests = stored().get("digests");
        assertThat(digests).isNotEmpty();
        for (JsonNode known : digests) {
            SortedMap<Integer, double[]> inflows = new TreeMap<>();
            known.get("past_inflows")
                    .properties()
                    .forEach(hydro -> inflows.put(
                            Integer.valueOf(hydro.getKey()),
                            Samples.JSON.convertValue(hydro.getValue(), double[].class)));
            assertThat(PastInflowsDigest.of(inflows))
                    .isEqualTo(known.get("digest").asLong());
        }
    }

    @ParameterizedTest
    @MethodSource("org.afluente.internal.schemas.Samples#types")
    void registeredSchemaIsTheDocumentedFile(Class<? extends SpecificRecord> type) throws IOException {
        String registered = RegistryClient.portable(AvroBinary.of(type).schema());
        String name = type.getSimpleName() + ".avsc";
        JsonNode file = Samples.JSON.readTree(
                Objects.requireNonNullElse(type.getResource("graph/" + name), type.getResource(name)));

        assertThat(Samples.JSON.readTree(registered)).isEqualTo(file);
        // The first release derived the text from the generated class. Other text would get another id.
        assertThat(registered)
                .isEqualTo(AvroBinary.of(type)
                        .schema()
                        .toString()
                        .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\""));
        assertThat(file.findValues("fields")).isNotEmpty();
        assertDocumented(file);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ForwardValue", "NodeValue"})
    void fileThatPipelinesDecodeWithIsStillTheFirstVersion(String name) {
        assertThat(EarlierVersion.load(name).orElseThrow())
                .hasToString(EarlierVersion.load("v1/" + name).orElseThrow().toString());
    }

    private static void assertDocumented(JsonNode node) {
        if (node.has("name")) {
            assertThat(node.path("doc").asText())
                    .as("doc of %s", node.get("name"))
                    .isNotBlank();
        }
        node.forEach(CompatibilityTest::assertDocumented);
    }

    /** Fields that were added later are allowed. */
    private static void assertHolds(JsonNode actual, JsonNode expected) {
        if (expected.isObject()) {
            expected.properties().forEach(field -> assertHolds(actual.path(field.getKey()), field.getValue()));
        } else if (expected.isArray()) {
            assertThat(actual.size()).isEqualTo(expected.size());
            IntStream.range(0, expected.size()).forEach(index -> assertHolds(actual.get(index), expected.get(index)));
        } else {
            assertThat((Object) actual).isEqualTo(expected);
        }
    }
}
