package org.afluente.internal.schemas.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import org.afluente.avro.ObservationValue;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.Samples;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluggedCodecTest {
    private static final String URL = "http://registry.invalid";

    /** Like Confluent's pair, it is configured through the properties, and may put the schema in a header. */
    public static final class SchemaInHeader implements Serializer<IndexedRecord>, Deserializer<Object> {
        private Map<String, ?> settings;

        @Override
        public void configure(Map<String, ?> configs, boolean isKey) {
            settings = configs;
        }

        @Override
        public byte[] serialize(String topic, IndexedRecord data) {
            throw new UnsupportedOperationException();
        }

        @Override
        public byte[] serialize(String topic, Headers headers, IndexedRecord data) {
            headers.add("schema", data.getSchema().toString().getBytes(StandardCharsets.UTF_8));
            headers.add(
                    "seen",
                    (topic + " " + settings.get("schema.registry.url") + " " + settings.get("mine"))
                            .getBytes(StandardCharsets.UTF_8));
            try {
                return Samples.avro(data.getSchema(), data);
            } catch (IOException e) {
                throw new SerializationException(e);
            }
        }

        @Override
        public Object deserialize(String topic, byte[] data) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Object deserialize(String topic, Headers headers, byte[] data) {
            try {
                if (settings.containsKey("down")) {
                    throw new java.net.ConnectException("Connection refused");
                }
                Schema schema = new Schema.Parser()
                        .parse(new String(headers.lastHeader("schema").value(), StandardCharsets.UTF_8));
                return new GenericDatumReader<>(schema)
                        .read(null, DecoderFactory.get().binaryDecoder(data, null));
            } catch (IOException e) {
                throw new SerializationException(e);
            }
        }

        @Override
        public void close() {}
    }

    private final Headers headers = new RecordHeaders();

    @Test
    void namedClassesEncodeAndDecodeInsteadOfOurs() {
        Codec<ObservationValue> codec = plugged("mine");

        byte[] bytes = codec.encode(Samples.SERIES, headers);

        assertThat(headers.lastHeader("seen").value())
                .asString(StandardCharsets.UTF_8)
                .isEqualTo("p.observations " + URL + " yes");
        assertThat(codec.decode(bytes, headers)).isEqualTo(Samples.SERIES);
    }

    @Test
    void theirFailuresAreToldApart() {
        byte[] bytes = plugged("mine").encode(Samples.SERIES, headers);

        assertThatThrownBy(() -> plugged("mine").decode(Arrays.copyOf(bytes, 4), headers))
                .isInstanceOf(BadRecordException.class);
        assertThatThrownBy(() -> plugged("down").decode(bytes, headers))
                .isInstanceOf(RegistryUnavailableException.class);
    }

    @ParameterizedTest
    @CsvSource({"com.example.Absent, not on the class path", "java.lang.String, not a Serializer"})
    void unusableClassIsBadInput(String name, String problem) {
        assertThatThrownBy(() -> Samples.codecs(URL, "value.serializer", name).values(Topic.RUNS))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(problem);
    }

    private static Codec<ObservationValue> plugged(String property) {
        String name = SchemaInHeader.class.getName();
        return Samples.codecs(URL, "value.serializer", name, "value.deserializer", name, property, "yes")
                .values(Topic.OBSERVATIONS);
    }
}
