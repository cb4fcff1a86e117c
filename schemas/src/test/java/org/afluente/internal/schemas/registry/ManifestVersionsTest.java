package org.afluente.internal.schemas.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.afluente.avro.CorrelationGroup;
import org.afluente.avro.CorrelationProfile;
import org.afluente.avro.ModelProvenance;
import org.afluente.avro.PhaseSettings;
import org.afluente.avro.RunValue;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.schemas.Samples;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The manifest's fields for the noise law and the correlation basis, beside a release whose schema lacks them. */
class ManifestVersionsTest {
    private SchemaRegistry registry;
    private Schema released;
    private RunValue manifest;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        registry = SchemaRegistry.start(folder.resolve("schemas"), 0);
        JsonNode stored = Samples.JSON
                .readTree(Samples.class.getResource("/records-v1.json"))
                .get("records")
                .valueStream()
                .filter(record -> record.get("schema").asText().equals("RunValue"))
                .findFirst()
                .orElseThrow();
        released = new Schema.Parser().parse(stored.get("writer_schema").toString());
        manifest = AvroBinary.of(RunValue.class)
                .reader(released)
                .read(HexFormat.of().parseHex(stored.get("hex").asText()), 0);
        // The stored record has made-up text in every field.
        PhaseSettings phase = new PhaseSettings(1, 1, "in_sample", "in_sample", "in_sample", 0L, List.of());
        manifest = RunValue.newBuilder(manifest)
                .setFormat(1)
                .setTraining(phase)
                .setSimulation(phase)
                .setStages(List.of())
                .setObserved(List.of())
                .setProvenance(new ModelProvenance("given", "given", "none", "generated"))
                .build();
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    @ParameterizedTest
    @CsvSource({
        "1, given, flows, NORMAL, RESIDUALS",
        "1, fitted_to_history, default, NORMAL, RESIDUALS",
        "1, fitted_to_history, flows, NORMAL, FLOWS",
        "2, fitted_to_history, default, MULTIPLICATIVE, RESIDUALS",
        "2, fitted_to_external, flows, MULTIPLICATIVE, FLOWS"
    })
    void releasedKindOfRunIsReadAndWrittenInTheReleasedSchema(
            int format, String origin, String group, NoiseLaw law, CorrelationBasis basis) {
        manifest.setFormat(format);
        manifest.getProvenance().setCorrelation(origin);
        manifest.setCorrelationProfiles(
                List.of(new CorrelationProfile("default", List.of(new CorrelationGroup(group, 1)))));
        RunDescription run = describe(manifest, group);
        assertThat(run.settings().estimation())
                .extracting(Estimation::noise, Estimation::correlation)
                .containsExactly(law, basis);

        RunValue again = Manifests.toAvro(run, 0);

        byte[] framed = write(again);
        assertThat(again.getFormat()).isEqualTo(format);
        assertThat(SchemaNormalization.toParsingForm(schemaOf(framed)))
                .isEqualTo(SchemaNormalization.toParsingForm(released));
    }

    @Test
    void kindThatNothingElseImpliesIsStatedAndAReleasedReaderStillParsesIt() throws IOException {
        manifest.setCorrelationBasis("flows");
        RunValue again = Manifests.toAvro(describe(manifest, "default"), 0);
        byte[] framed = write(again);

        assertThat(again)
                .extracting(RunValue::getNoiseLaw, RunValue::getCorrelationBasis)
                .containsExactly("normal", "flows");
        GenericRecord read = new GenericDatumReader<GenericRecord>(schemaOf(framed), released)
                .read(null, DecoderFactory.get().binaryDecoder(framed, 5, framed.length - 5, null));
        assertThat(read.get("study")).hasToString(manifest.getStudy());
    }

    @Test
    void statedLawCountsAndAnUnknownOneIsRefused() {
        manifest.setNoiseLaw("multiplicative");
        assertThat(Manifests.law(manifest)).isEqualTo(NoiseLaw.MULTIPLICATIVE);

        manifest.setNoiseLaw("gamma");
        assertThatThrownBy(() -> Manifests.requireKnownFormat("run", manifest))
                .isInstanceOf(FailureException.class)
                .hasMessageContainingAll("gamma", "Upgrade");
    }

    @Test
    void lockedRegistryNeedsOnlyTheReleasedSchemaUntilAFieldIsSet() {
        assertThatThrownBy(() -> write(manifest, "auto.register.schemas", "false"))
                .hasMessageContaining("v1/RunValue.avsc");
        byte[] registering = write(manifest);
        assertThat(write(manifest, "auto.register.schemas", "false")).isEqualTo(registering);

        manifest.setNoiseLaw("normal");
        assertThatThrownBy(() -> write(manifest, "auto.register.schemas", "false"))
                .isInstanceOf(FailureException.class)
                .hasMessageContaining("p.runs-value");
        write(manifest);
        manifest.setNoiseLaw(null);
        assertThat(write(manifest, "auto.register.schemas", "false", "use.latest.version", "true"))
                .isEqualTo(registering);
    }

    @Test
    void releasedConstructorStillMakesAManifest() {
        RunValue m = manifest;
        assertThat(new RunValue(
                        m.getFormat(),
                        m.getStudy(),
                        m.getStatus(),
                        m.getStartedAtMs(),
                        m.getCompletedAtMs(),
                        m.getTreeSeed(),
                        m.getTraining(),
                        m.getSimulation(),
                        m.getEstimation(),
                        m.getOffsetSimulationSeeds(),
                        m.getTruncateInflows(),
                        m.getValues(),
                        m.getExhaustive(),
                        m.getCompleteTree(),
                        m.getBackwardSamples(),
                        m.getStages(),
                        m.getClasses(),
                        m.getCorrelationProfiles(),
                        m.getCorrelationSchedule(),
                        m.getObserved(),
                        m.getPastInflowsDigest(),
                        m.getProvenance(),
                        m.getSections(),
                        m.getLanes()))
                .isEqualTo(manifest);
    }

    private static RunDescription describe(RunValue manifest, String group) {
        Correlation correlation = new Correlation(
                List.of(new Correlation.Profile(
                        "default", List.of(new Correlation.Group(group, List.of(), new double[0][])))),
                new TreeMap<>());
        return Manifests.description("run", manifest, List.of(), correlation, null, List.of());
    }

    private byte[] write(RunValue value, String... properties) {
        Codec<RunValue> codec = Samples.codecs(registry.url(), properties).values(Topic.RUNS);
        byte[] framed = codec.encode(value, new RecordHeaders());
        assertThat(codec.decode(framed, new RecordHeaders())).isEqualTo(value);
        return framed;
    }

    private Schema schemaOf(byte[] framed) {
        return new RegistryClient(List.of(registry.url()), Map.of())
                .schema(ByteBuffer.wrap(framed).getInt(1), "runs", false, released);
    }
}
