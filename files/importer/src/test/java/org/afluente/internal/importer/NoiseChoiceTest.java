package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.casefile.TestCase;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.law.NoiseLaw;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoiseChoiceTest {
    private static final Path RECORD = Path.of("src/test/resources/records/year-week.csv");

    @ParameterizedTest
    @CsvSource({"monthly, true", "weekly, false"})
    void multiplicativeNoiseComesWithTheOptionsThatSuitIt(String cycle, boolean annual, @TempDir Path study) {
        InitResult result =
                CaseInitializer.create(TestRecord.request(study, "--noise multiplicative --cycle " + cycle, RECORD), 1);

        assertThat(new TestCase(study).read().settings().estimation())
                .extracting(Estimation::noise, Estimation::correlation, Estimation::annual)
                .containsExactly(NoiseLaw.MULTIPLICATIVE, CorrelationBasis.FLOWS, annual);
        assertThat(result.notes().assumed).anyMatch(note -> note.contains("Cobre refuses"));
    }

    @Test
    void calibratedCaseHasNoKeyThatTheLawIgnoresAndOneThatIsSetIsNamed(@TempDir Path study) {
        InitResult result =
                CaseInitializer.create(TestRecord.request(study, "--noise calibrated --cycle monthly", RECORD), 1);

        assertThat(result.study().settings().estimation())
                .extracting(Estimation::noise, Estimation::correlation)
                .containsExactly(NoiseLaw.CALIBRATED, CorrelationBasis.FLOWS);
        assertThat(result.study().findings()).extracting(Finding::code).doesNotContain("order-unused");
        assertThat(CaseReader.read(study, Map.of("estimation.max_order", "3"))
                        .reading()
                        .findings())
                .extracting(Finding::message)
                .containsExactly("estimation.max_order is not used: calibrated noise always has 12 lags");
    }

    @Test
    void calibratedWeeksAreRefusedByTheFlag(@TempDir Path study) {
        assertThatThrownBy(() -> CaseInitializer.create(
                        TestRecord.request(study, "--noise calibrated --cycle weekly", RECORD), 1))
                .hasMessageContainingAll("--noise", "calibrated", "multiplicative");
    }

    @ParameterizedTest
    @CsvSource({"monthly, calibrated", "weekly, multiplicative"})
    void defaultStaysCobresAndNamesTheLawToTry(String cycle, String law, @TempDir Path study) {
        InitResult result = CaseInitializer.create(TestRecord.request(study, "--cycle " + cycle, RECORD), 1);

        assertThat(result.study().law()).isEqualTo(NoiseLaw.NORMAL);
        assertThat(result.notes().assumed).anyMatch(note -> note.contains("try --noise " + law));
    }
}
