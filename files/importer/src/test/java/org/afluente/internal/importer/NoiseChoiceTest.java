package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.afluente.internal.casefile.TestCase;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.law.NoiseLaw;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoiseChoiceTest {
    @ParameterizedTest
    @CsvSource({"monthly, true", "weekly, false"})
    void multiplicativeNoiseComesWithTheOptionsThatSuitIt(String cycle, boolean annual, @TempDir Path study) {
        Path record = Path.of("src/test/resources/records/year-week.csv");

        InitResult result =
                CaseInitializer.create(TestRecord.request(study, "--noise multiplicative --cycle " + cycle, record), 1);

        assertThat(new TestCase(study).read().settings().estimation())
                .extracting(Estimation::noise, Estimation::correlation, Estimation::annual)
                .containsExactly(NoiseLaw.MULTIPLICATIVE, CorrelationBasis.FLOWS, annual);
        assertThat(result.assumed()).anyMatch(note -> note.contains("Cobre refuses"));
    }
}
