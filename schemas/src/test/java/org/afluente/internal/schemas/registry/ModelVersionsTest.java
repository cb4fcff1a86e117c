package org.afluente.internal.schemas.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.afluente.avro.ModelKey;
import org.afluente.avro.ModelValue;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.schemas.Samples;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Models;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The versions of the model record, in a registry that is shared with the first release. */
class ModelVersionsTest {
    private static final ModelKey KEY = new ModelKey("run", "inflow", 0);

    private static final String CALIBRATED = "/records-calibrated-v1.json";
    private static final String LOGNORMAL = "/records-lognormal-v1.json";

    private SchemaRegistry registry;

    private record Stored(Schema schema, byte[] bytes) {
        static Stored in(String file) throws IOException {
            for (JsonNode record :
                    Samples.JSON.readTree(Samples.class.getResource(file)).get("records")) {
                if (record.get("schema").asText().equals("ModelValue")) {
                    return new Stored(
                            new Schema.Parser()
                                    .parse(record.get("writer_schema").toString()),
                            HexFormat.of().parseHex(record.get("hex").asText()));
                }
            }
            throw new AssertionError(file + " has no model");
        }

        ModelValue value() {
            return AvroBinary.of(ModelValue.class).reader(schema).read(bytes, 0);
        }
    }

    private Stored normal;
    private Stored multiplicative;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        registry = SchemaRegistry.start(folder.resolve("schemas"), 0);
        normal = Stored.in("/records-v1.json");
        multiplicative = Stored.in("/records-v2.json");
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    private byte[] write(Stored record, String... properties) {
        Codec<ModelValue> codec = Samples.codecs(registry.url(), properties).values(Topic.MODELS);
        byte[] framed = codec.encode(record.value(), new RecordHeaders());
        assertThat(codec.decode(framed, new RecordHeaders())).isEqualTo(record.value());
        return framed;
    }

    @Test
    void eachLawIsWrittenInItsOwnVersionWhicheverCameFirst() throws IOException {
        for (Stored record : List.of(Stored.in(CALIBRATED), Stored.in(LOGNORMAL), multiplicative, normal)) {
            byte[] framed = write(record);

            Schema registered = new RegistryClient(List.of(registry.url()), Map.of())
                    .schema(ByteBuffer.wrap(framed).getInt(1), "models", false, record.schema());
            assertThat(SchemaNormalization.toParsingForm(registered))
                    .isEqualTo(SchemaNormalization.toParsingForm(record.schema()));
            assertThat(Arrays.copyOfRange(framed, 5, framed.length)).isEqualTo(record.bytes());
        }
    }

    @Test
    void normalNoiseNeedsNothingNewInALockedRegistry() {
        byte[] registering = write(normal);

        assertThat(write(normal, "auto.register.schemas", "false")).isEqualTo(registering);
        assertThatThrownBy(() -> write(multiplicative, "auto.register.schemas", "false"))
                .isInstanceOf(FailureException.class)
                .hasMessageContainingAll("p.models-value", ".avsc");

        write(multiplicative);
        assertThat(write(normal, "auto.register.schemas", "false", "use.latest.version", "true"))
                .isEqualTo(registering);
    }

    @Test
    void multiplicativeNoiseNeedsNothingNewBesideACalibratedRun() throws IOException {
        byte[] registering = write(multiplicative);
        write(Stored.in(CALIBRATED));

        assertThat(write(multiplicative, "auto.register.schemas", "false", "use.latest.version", "true"))
                .isEqualTo(registering);
    }

    /** The Python tests read the same table. */
    @Test
    void storedCalibratedModelGivesTheSharedRows() throws IOException {
        Dynamics model = Models.dynamics(KEY, Stored.in(CALIBRATED).value(), NoiseLaw.CALIBRATED);
        JsonNode rows =
                Samples.JSON.readTree(Samples.class.getResource(CALIBRATED)).get("rows");

        assertThat(rows).isNotEmpty().allSatisfy(row -> {
            int stage = row.get("stage").asInt();
            double noise = row.get("noise").asDouble();
            double[] lags = Samples.JSON.convertValue(row.get("lags"), double[].class);
            double[] slopes = new double[lags.length];
            assertThat(model.realise(stage, noise, lags))
                    .isCloseTo(row.get("value").asDouble(), within(1e-7));
            assertThat(model.affine(stage, noise, slopes))
                    .isCloseTo(row.get("constant").asDouble(), within(1e-7));
            assertThat(slopes)
                    .containsExactly(Samples.JSON.convertValue(row.get("coefficients"), double[].class), within(1e-9));
        });
    }

    /** The Python tests read the same table. */
    @Test
    void storedLognormalModelGivesTheSharedInflowsAndNoSigma() throws IOException {
        Dynamics model = Models.dynamics(KEY, Stored.in(LOGNORMAL).value(), NoiseLaw.LOGNORMAL_3P);
        JsonNode rows =
                Samples.JSON.readTree(Samples.class.getResource(LOGNORMAL)).get("rows");

        assertThat(rows).isNotEmpty().allSatisfy(row -> {
            double[] lags = Samples.JSON.convertValue(row.get("lags"), double[].class);
            assertThat(model.realise(row.get("stage").asInt(), row.get("noise").asDouble(), lags))
                    .isCloseTo(row.get("value").asDouble(), withinPercentage(1e-9));
        });
        assertThatThrownBy(model::sigma).hasMessageContainingAll("lognormal_3p", "realise");
    }

    @Test
    void readerOfTheFirstVersionFindsNoSigma() throws IOException {
        GenericRecord read = new GenericDatumReader<GenericRecord>(multiplicative.schema(), normal.schema())
                .read(null, DecoderFactory.get().binaryDecoder(multiplicative.bytes(), null));

        assertThat((List<?>) read.get("sigma")).isEmpty();
        assertThatThrownBy(Models.dynamics(KEY, multiplicative.value(), NoiseLaw.MULTIPLICATIVE)::sigma)
                .hasMessageContaining("affine");
    }

    @Test
    void firstReleasesConstructorStillMakesAModel() {
        List<Double> one = List.of(1.0);
        ModelValue value = new ModelValue(
                "", 0, 0.0, one, one, List.of(), List.of(), 0.0, 0.0, List.of(), List.of(), List.of(), List.of());

        assertThat(Models.dynamics(KEY, value, NoiseLaw.NORMAL).realise(0, 2)).isEqualTo(3);
    }
}
