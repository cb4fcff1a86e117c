package org.afluente.internal.fit.study;

import static org.afluente.internal.fit.study.MultiplicativeStudyTest.assertLooksLike;
import static org.afluente.internal.fit.study.MultiplicativeStudyTest.assertRefused;
import static org.afluente.internal.fit.study.MultiplicativeStudyTest.assertRowsGiveTheInflows;
import static org.afluente.internal.fit.study.MultiplicativeStudyTest.first;
import static org.afluente.internal.fit.study.MultiplicativeStudyTest.idAndBits;
import static org.afluente.internal.fit.study.MultiplicativeStudyTest.river;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.validation.ValidationTally;
import org.junit.jupiter.api.Test;

class CalibratedStudyTest {
    private static final int MONTHS = 40 * 12;

    private static TestCase calibrated(TestCase study) {
        study.under(NoiseLaw.CALIBRATED, CorrelationBasis.RESIDUALS);
        study.options = new RunOptions(true, false, false, 0);
        study.passes = 20;
        return study;
    }

    private static TestCase study(int stages, double[] record) {
        return calibrated(new TestCase(1, stages, 4)).withHistory(0, "1990-01", record);
    }

    private static double[] riverWithout(IntPredicate gap) {
        double[] record = river(1, MONTHS);
        IntStream.range(0, MONTHS).filter(gap).forEach(month -> record[month] = Double.NaN);
        return record;
    }

    @Test
    void everySchemeGivesPositiveInflowsThatTheSolversRowsReproduce() {
        for (Scheme scheme : List.of(Scheme.IN_SAMPLE, Scheme.OUT_OF_SAMPLE, Scheme.HISTORICAL)) {
            TestCase study = study(14, river(1, MONTHS));
            study.training = TestCase.inflowsFrom(scheme);
            assertThat(assertRowsGiveTheInflows(study).getMin()).isPositive();
            assertThat(ValidationTally.of(study.run()).warnings()).isEmpty();
        }
    }

    /** A released run's numbers must never move. */
    @Test
    void idAndBitsAreFixedOnAnyThreadCountWhateverTheOrderAskedFor() {
        TestCase study = calibrated(new TestCase(2, 14, 4))
                .withHistory(0, "1990-01", river(1, MONTHS))
                .withHistory(1, "1990-01", river(2, MONTHS));
        for (int order : new int[] {1, 3}) {
            study.estimation = new Estimation(
                    order, order > 1, 0, Double.POSITIVE_INFINITY, false, NoiseLaw.CALIBRATED, CorrelationBasis.FLOWS);
            assertThat(idAndBits(study, order)).isEqualTo("607084fa842304c6 -889794081");
        }
    }

    @Test
    void zerosConstantMonthsAndMonthsThatBarelyMoveAreReplayed() {
        double[] record = river(1, MONTHS);
        for (int year = 0; year < 40; year++) {
            record[12 * year + 2] = 5;
            record[12 * year + 3] = 1e4 + (year == 7 ? 1e-5 : 0);
        }
        record[100] = 0;
        TestCase study = study(12, record);
        study.training = TestCase.inflowsFrom(Scheme.HISTORICAL, 1997, 1998);

        assertThat(assertRowsGiveTheInflows(study).getMin()).isZero();
        assertThat(first(study).isDeterministic(2)).isTrue();
        assertThat(first(study).coefficients()[4 * 12 + 1]).as("March in May").isZero();
        assertThat(study.warnings("value-at-floor")).hasSize(1);
    }

    @Test
    void recordWithSomeGapsKeepsItsMean() {
        double[] record = riverWithout(month -> month == 7 || month / 12 == 20);
        TestCase study = study(60, record);

        assertLooksLike(record, study);
        assertThat(study.warnings("wide-noise")).isEmpty();
    }

    /** No year is whole, so no date has all its lags. */
    @Test
    void brokenRecordKeepsItsLagsAndItsMeanWithAWarning() {
        double[] record = riverWithout(month -> month % 11 == 0);
        TestCase study = study(60, record);

        assertLooksLike(record, study);
        assertThat(study.warnings("lags-not-fitted")).isEmpty();
        assertThat(study.warnings("wide-noise")).singleElement().asString().contains("hydro 0", "only 31 dates");
    }

    @Test
    void recordOfEveryOtherMonthHasTwelveIdleLags() {
        TestCase study = study(12, riverWithout(month -> (month + month / 12) % 2 == 0));

        assertThat(first(study).coefficients()).hasSize(12 * 12).containsOnly(0);
        assertThat(study.warnings("lags-not-fitted")).singleElement().asString().contains("multiplicative");
    }

    @Test
    void externalEnsembleIsFittedAndReplayed() {
        TestCase study = calibrated(new TestCase(1, 24, 4));
        double[][][] values = IntStream.range(0, 30)
                .mapToObj(scenario -> new double[][] {river(new Random(scenario).nextLong(), 24)})
                .toArray(double[][][]::new);
        study.external = new ExternalValues(IntStream.range(0, 30).toArray(), new int[] {0}, values);
        study.training = TestCase.inflowsFrom(Scheme.EXTERNAL);

        assertRowsGiveTheInflows(study);
        assertThat(first(study).coefficients()[3 * 12]).isGreaterThan(0.3);
    }

    @Test
    void otherSeasonsThanMonthsAreRefusedByName() {
        TestCase quarters = study(3, river(1, MONTHS));
        Stream<Seasons.Season> more = IntStream.range(0, 4)
                .mapToObj(quarter -> new Seasons.Season(12 + quarter, "", 3 * quarter + 1, 1, 3 * quarter + 3, 31));
        quarters.seasons = new Seasons(
                Seasons.Cycle.CUSTOM,
                Stream.concat(Seasons.monthly().seasons().stream(), more).toList());
        LocalDate april = LocalDate.of(2030, 4, 1);
        quarters.stages.add(new Stage(3, april, april.plusMonths(3), 13, 4, SamplingMethod.SAA, 1));
        assertRefused(quarters, "estimation.noise", "calibrated noise needs twelve monthly seasons", "multiplicative");

        // As many as a year has months.
        TestCase weeks = calibrated(new TestCase(1, 0, 4));
        for (int id = 0; id < 12; id++) {
            LocalDate start = LocalDate.of(2030, 1, 1).plusWeeks(id);
            weeks.stages.add(
                    new Stage(id, start, start.plusWeeks(1), start.getMonthValue() - 1, 4, SamplingMethod.SAA, 1));
        }
        double[][][] values = {{river(1, 12)}, {river(2, 12)}, {river(3, 12)}};
        weeks.external = new ExternalValues(new int[] {0, 1, 2}, new int[] {0}, values);
        assertRefused(weeks, "estimation.noise", "step from month to month");
    }
}
