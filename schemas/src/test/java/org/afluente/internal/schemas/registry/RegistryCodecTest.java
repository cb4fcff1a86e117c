package org.afluente.internal.schemas.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.afluente.avro.ObservationValue;
import org.afluente.avro.RunKey;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.schemas.Samples;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryCodecTest {
    private static final String MINE = """
            {"type": "record", "name": "Reading", "fields": [
              {"name": "gauge", "type": "string"}, {"name": "values", "type": {"type": "array", "items": "float"}}]}""";

    private SchemaRegistry registry;
    private Codec<ObservationValue> codec;

    @BeforeEach
    void start(@TempDir Path folder) {
        registry = SchemaRegistry.start(folder.resolve("schemas"), 0);
        codec = Samples.codecs(registry.url()).values(Topic.OBSERVATIONS);
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    @Test
    void writesMagicByteAndTheIdOfTheTopicsSubject() throws IOException {
        byte[] bytes = codec.encode(Samples.SERIES, new RecordHeaders());

        int id = call("/subjects/p.observations-value/versions/latest", null)
                .get("id")
                .asInt();
        // Zigzag 3, a block of 2, two little-endian doubles, and the end of the array.
        assertThat(bytes)
                .isEqualTo(Samples.framed(
                        id, HexFormat.of().parseHex("0604" + "000000000000f83f" + "00000000000002c0" + "00")));
    }

    @Test
    void strangersSchemaIsResolvedByPrefixAndByGuidHeader() throws IOException {
        JsonNode registered = call("/subjects/theirs/versions", MINE);
        Schema schema = new Schema.Parser().parse(MINE);
        GenericRecord reading = new GenericData.Record(schema);
        reading.put("gauge", "Furnas");
        reading.put("values", List.of(1.5f));
        byte[] payload = Samples.avro(schema, reading);
        UUID guid = UUID.fromString(registered.get("guid").asText());
        byte[] byGuid = ByteBuffer.allocate(17)
                .put((byte) 1)
                .putLong(guid.getMostSignificantBits())
                .putLong(guid.getLeastSignificantBits())
                .array();

        assertThat(List.of(
                        codec.decode(Samples.framed(registered.get("id").asInt(), payload), new RecordHeaders()),
                        codec.decode(payload, new RecordHeaders().add("__value_schema_id", byGuid))))
                .containsOnly(new ObservationValue(0, List.of(1.5)));
    }

    @Test
    void whatWillNeverDecodeIsABadRecord() {
        byte[] key = Samples.codecs(registry.url()).keys(Topic.RUNS).encode(new RunKey("a"), new RecordHeaders());
        for (byte[] bytes : Arrays.asList(
                null,
                new byte[0],
                "{\"json\": 1}".getBytes(StandardCharsets.UTF_8),
                Samples.framed(999, new byte[2]),
                Samples.framed(-1, new byte[2]),
                key)) {
            assertThatThrownBy(() -> codec.decode(bytes, new RecordHeaders())).isInstanceOf(BadRecordException.class);
        }
    }

    @Test
    void withoutAutoRegistrationTheSchemaIsOnlyLookedUp() {
        Supplier<byte[]> lookingUp = () -> Samples.codecs(registry.url(), "auto.register.schemas", "false")
                .values(Topic.OBSERVATIONS)
                .encode(Samples.SERIES, new RecordHeaders());
        assertThatThrownBy(lookingUp::get)
                .isInstanceOf(FailureException.class)
                .hasMessageContaining("p.observations-value");

        byte[] registering = codec.encode(Samples.SERIES, new RecordHeaders());

        assertThat(lookingUp.get()).isEqualTo(registering);
        assertThat(Samples.codecs(registry.url(), "auto.register.schemas", "false", "use.latest.version", "true")
                        .values(Topic.OBSERVATIONS)
                        .encode(Samples.SERIES, new RecordHeaders()))
                .isEqualTo(registering);
    }

    @Test
    void subjectFollowsTheNamedStrategy() throws IOException {
        Samples.codecs(
                        registry.url(),
                        "value.subject.name.strategy",
                        "io.confluent.kafka.serializers.subject.RecordNameStrategy")
                .register(Topic.RUNS);

        assertThat(call("/subjects", null))
                .extracting(JsonNode::asText)
                .containsOnly("p.runs-key", "org.afluente.avro.RunValue");
    }

    private JsonNode call(String path, String schema) throws IOException {
        String body = schema == null
                ? null
                : Samples.JSON.createObjectNode().put("schema", schema).toString();
        return new HttpTransport(Map.of())
                .send(URI.create(registry.url() + path), Map.of("Content-Type", "application/json"), body)
                .body();
    }
}
