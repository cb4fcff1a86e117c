package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.producer.records.RunRecords;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.study.Study;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StretchEncoderTest {
    /** Training is in sample. In simulation the inflows still are, or not, and the load is drawn afresh. */
    @ParameterizedTest
    @CsvSource({"IN_SAMPLE, false", "OUT_OF_SAMPLE, false", "OUT_OF_SAMPLE, true"})
    void reusedArraysAndOpeningsGiveTheBytesOfTheGeneratedClasses(Scheme simulated, boolean values) {
        TestCase study = new TestCase(3, 4, 2).withStats();
        study.loads = study.single(EntityClass.LOAD, 100, 10, null);
        study.passes = 6;
        study.simulations = 6;
        study.simulation = new ScenarioSource(simulated, Scheme.OUT_OF_SAMPLE, simulated, 7, List.of());
        Study prepared = Fit.study(study.data(), new RunOptions(values, false, false, 0), 1);
        Sections sections = Sections.of(prepared.description().id(), Plan.manifest(prepared.description(), 1 << 20));
        RunRecords records = new RunRecords(prepared, sections);
        Part whole = sections.forward().partHolding(0);
        Part training = whole.stretch(0, 24);

        try (Prefix prefix = new Prefix()) {
            StretchEncoder encoder = new StretchEncoder(prefix.clients.codecs(), records);
            var generated = new Encoded.Encoder<>(prefix.clients.codecs(), Topic.FORWARD);
            List<Encoded> encoded = List.of();
            for (Part stretch : List.of(training, whole.stretch(24, 48), training)) {
                List<Encoded> expected = new ArrayList<>();
                records.make(stretch, (key, value) -> expected.add(generated.encode(key, value)));

                encoded = encoder.encode(stretch, encoded);

                assertThat(encoded)
                        .hasSize(24)
                        .usingRecursiveFieldByFieldElementComparatorOnFields("key", "value")
                        .isEqualTo(expected);
            }
        }
    }
}
