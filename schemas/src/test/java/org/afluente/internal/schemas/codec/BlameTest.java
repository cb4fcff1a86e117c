package org.afluente.internal.schemas.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.afluente.avro.ObservationValue;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.Samples;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.avro.UnknownSchemaException;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.afluente.internal.testkit.RegistryProxy;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whether the record or the registry is at fault, with a proxy before a real registry. */
class BlameTest {
    private static final String THEIRS = """
            {"type": "record", "name": "Reading", "fields": [
              {"name": "first_stage_position", "type": "int"},
              {"name": "values", "type": {"type": "array", "items": "double"}}]}""";
    /** The topic's own key and value take 1 and 2. */
    private static final int THEIR_ID = 3;

    @TempDir
    Path folder;

    private SchemaRegistry registry;
    private RegistryProxy proxy;
    private byte[] sound;

    /** Like Confluent's pair, it caches schemas, and throws the same for an error page as for a bad record. */
    public static class StandIn implements Serializer<SpecificRecord>, Deserializer<Object> {
        private Codec<SpecificRecord> codec;

        @Override
        @SuppressWarnings("unchecked")
        public void configure(Map<String, ?> configs, boolean isKey) {
            TopicCodecs codecs = Samples.codecs((String) configs.get("schema.registry.url"), "max.retries", "0");
            Codec<?> side = isKey ? codecs.keys(Topic.OBSERVATIONS) : codecs.values(Topic.OBSERVATIONS);
            codec = (Codec<SpecificRecord>) side;
        }

        @Override
        public byte[] serialize(String topic, SpecificRecord data) {
            return codec.encode(data, new RecordHeaders());
        }

        @Override
        public Object deserialize(String topic, byte[] data) {
            try {
                return codec.decode(data, new RecordHeaders());
            } catch (RuntimeException e) {
                throw e.getMessage().contains("HTTP 403")
                        ? new AuthorizationException("denied")
                        : new SerializationException("Error retrieving schema from http://ana:hunter2@registry/");
            }
        }

        @Override
        public void close() {}
    }

    public static final class BuiltForAnotherKafka extends StandIn {
        @Override
        public void configure(Map<String, ?> configs, boolean isKey) {
            throw new NoClassDefFoundError("org/apache/kafka/Gone");
        }
    }

    public static final class BreaksAtFirstUse extends StandIn {
        @Override
        public Object deserialize(String topic, byte[] data) {
            throw new NoSuchMethodError("org/apache/kafka/Gone");
        }
    }

    @BeforeEach
    void start() throws Exception {
        registry = SchemaRegistry.start(folder.resolve("schemas"), 0);
        proxy = new RegistryProxy(registry.url());
        Samples.codecs(registry.url()).register(Topic.OBSERVATIONS);
        assertThat(RegistryProxy.register(registry.url(), "theirs", THEIRS)).isEqualTo(THEIR_ID);
        sound = Samples.framed(THEIR_ID, Samples.avro(ObservationValue.getClassSchema(), Samples.SERIES));
    }

    @AfterEach
    void stop() {
        proxy.close();
        registry.close();
    }

    private TopicCodecs codecs(boolean plugged) {
        return Samples.codecs(
                proxy.url(), "max.retries", "0", plugged ? "value.deserializer" : "unused", StandIn.class.getName());
    }

    private Codec<ObservationValue> registered(boolean plugged) {
        TopicCodecs codecs = codecs(plugged);
        codecs.register(Topic.OBSERVATIONS);
        return codecs.values(Topic.OBSERVATIONS);
    }

    private static ObservationValue decode(Codec<ObservationValue> codec, byte[] bytes) {
        return codec.decode(bytes, new RecordHeaders());
    }

    @ParameterizedTest
    @CsvSource({"false,404", "false,403", "false,400", "false,500", "true,404", "true,403", "true,500"})
    void anIdThatAWorkingRegistryRefusesIsTheRecordsFault(boolean plugged, int status) {
        Codec<ObservationValue> codec = registered(plugged);
        proxy.fail(status, path -> path.startsWith("/schemas/guids") || path.endsWith("/999"));
        byte[] guid = new byte[20];
        guid[0] = 1;

        for (byte[] bytes : List.of(guid, Samples.framed(999, new byte[2]))) {
            assertThatThrownBy(() -> decode(codec, bytes)).isInstanceOf(UnknownSchemaException.class);
        }
        assertThat(decode(codec, sound)).isEqualTo(Samples.SERIES);
    }

    @ParameterizedTest
    @CsvSource({"false,404", "false,403", "false,200", "false,500", "true,404", "true,403", "true,200", "true,503"})
    void aSoundRecordIsNotBlamedForARegistryThatRefusesEveryId(boolean plugged, int status) {
        Codec<ObservationValue> writer = registered(plugged);
        Codec<ObservationValue> reader = codecs(plugged).values(Topic.OBSERVATIONS);
        proxy.fail(status, path -> true);

        for (Codec<ObservationValue> codec : List.of(writer, reader)) {
            assertThatThrownBy(() -> decode(codec, sound))
                    .isInstanceOfAny(FailureException.class, RegistryUnavailableException.class)
                    .hasMessageNotContaining("hunter2");
        }
        proxy.mend();
        assertThat(List.of(decode(writer, sound), decode(reader, sound))).containsOnly(Samples.SERIES);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRegistryThatRecoversJustAfterItsRefusalIsAskedAgain(boolean plugged) {
        Codec<ObservationValue> codec = registered(plugged);
        AtomicInteger calls = new AtomicInteger();
        proxy.fail(403, path -> calls.getAndIncrement() == 0);

        assertThat(decode(codec, sound)).isEqualTo(Samples.SERIES);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBalancerWithOneBrokenServerOfTwoBlamesNoRecord(boolean plugged) {
        Codec<ObservationValue> codec = registered(plugged);
        AtomicInteger calls = new AtomicInteger();
        proxy.fail(403, path -> calls.getAndIncrement() % 2 == 0);

        assertThatThrownBy(() -> decode(codec, sound)).isInstanceOf(FailureException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRegistryThatLostItsSchemasBlamesNoRecordAndANewReaderIsToldWhatItLacks(boolean plugged) {
        Codec<ObservationValue> codec = registered(plugged);
        try (SchemaRegistry empty = SchemaRegistry.start(folder.resolve("empty"), 0)) {
            proxy.leadTo(empty.url());
            Codec<ObservationValue> reader = codecs(plugged).values(Topic.OBSERVATIONS);

            assertThatThrownBy(() -> decode(codec, sound)).isInstanceOf(FailureException.class);
            assertThatThrownBy(() -> decode(reader, sound)).isInstanceOf(UnknownSchemaException.class);
            assertThatThrownBy(() -> decode(reader, "junk".getBytes(StandardCharsets.UTF_8)))
                    .isExactlyInstanceOf(BadRecordException.class)
                    .hasMessageNotContaining("hunter2");
        }
    }

    @Test
    void aPluggedSerializerRegistersItsSubjectsBeforeTheFirstRecord() {
        try (SchemaRegistry empty = SchemaRegistry.start(folder.resolve("empty"), 0)) {
            proxy.leadTo(empty.url());
            String name = StandIn.class.getName();

            Samples.codecs(proxy.url(), "key.serializer", name, "value.serializer", name)
                    .register(Topic.OBSERVATIONS);

            TopicCodecs lookingUp = Samples.codecs(empty.url(), "auto.register.schemas", "false");
            lookingUp.register(Topic.OBSERVATIONS);
            assertThat(lookingUp.values(Topic.OBSERVATIONS).encode(Samples.SERIES, new RecordHeaders()))
                    .startsWith(0, 0, 0, 0, 2);
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {BuiltForAnotherKafka.class, BreaksAtFirstUse.class})
    void aSerdeThatDoesNotLinkIsOneLineAndNoBadRecord(Class<?> serde) {
        TopicCodecs codecs = Samples.codecs(proxy.url(), "value.deserializer", serde.getName());

        assertThatThrownBy(() -> decode(codecs.values(Topic.OBSERVATIONS), sound))
                .isInstanceOf(FailureException.class)
                .hasMessageContainingAll("org/apache/kafka/Gone", "AFLUENTE_CLASSPATH")
                .hasMessageNotContaining("\n");
    }

    @Test
    void anIdIsLookedUpUnderItsSubjectAndThenWithout() {
        AtomicInteger calls = new AtomicInteger();
        proxy.fail(404, path -> calls.getAndIncrement() == 0);

        assertThat(decode(codecs(false).values(Topic.OBSERVATIONS), sound)).isEqualTo(Samples.SERIES);
        assertThat(proxy.requests())
                .extracting(request -> request.uri().toString())
                .containsExactly("/schemas/ids/3?subject=p.observations-value", "/schemas/ids/3");
    }

    @Test
    void theNamedProxyCarriesTheCredentialsOfAHostWithAnUnderscore() {
        // Only the proxy is contacted, so the name is never resolved.
        TopicCodecs codecs = Samples.codecs(
                "http://alice:s3cr%40t@schema_registry.invalid:8081",
                "proxy.host", "127.0.0.1", "schema.registry.proxy.port", Integer.toString(proxy.port()));

        assertThat(decode(codecs.values(Topic.OBSERVATIONS), sound)).isEqualTo(Samples.SERIES);
        assertThat(proxy.requests())
                .containsExactly(new RegistryProxy.Call(
                        URI.create("http://schema_registry.invalid:8081/schemas/ids/3?subject=p.observations-value"),
                        "Basic YWxpY2U6czNjckB0"));
    }

    @ParameterizedTest
    @CsvSource({
        "proxy.host,127.0.0.1,proxy.port",
        "proxy.port,3128,proxy.host",
        "proxy.host,ana:hunter2@127.0.0.1,proxy.host",
        "proxy.password,hunter2,proxy.password"
    })
    void aProxySettingThatCannotBeObeyedIsRefused(String name, String value, String blamed) {
        assertThatThrownBy(() -> Samples.codecs(proxy.url(), name, value))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(blamed)
                .hasMessageNotContaining("hunter2");
    }
}
