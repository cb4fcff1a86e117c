package org.afluente.internal.report.hindcast;

import static org.afluente.internal.report.hindcast.Records.at;
import static org.afluente.internal.report.hindcast.Records.hindcast;
import static org.afluente.internal.report.hindcast.Records.monthly;
import static org.afluente.internal.report.hindcast.Records.years;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.report.hindcast.HindcastFigures.Scores;
import org.afluente.internal.report.hindcast.HindcastFigures.Status;
import org.afluente.internal.study.correlation.Correlator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class HindcastTest {
    /** A normal law's expected CRPS is σ/√π, and k steps on an AR(1) has σ² = s²(1 − φ²ᵏ). */
    @Test
    void anAutoregressionHasTheSkillOfTheory() {
        double[][] records = new double[16][];
        Arrays.setAll(records, hydro -> {
            double[] record = years(100, hydro);
            // Seasons unlike each other, so that an equation or a lag of the wrong one shows.
            Arrays.setAll(record, index -> record[index] * (1 + index % 12 * 7 % 12));
            return record;
        });

        HindcastFigures figures = hindcast(monthly(1, records), 2030);

        assertThat(figures.leads()).extracting(Scores::lead).containsExactly(1, 3, 6, 12);
        for (Scores scores : figures.leads()) {
            assertThat(scores.skill()).isCloseTo(1 - Math.sqrt(1 - Math.pow(0.64, scores.lead())), within(0.025));
            assertThat(scores.coverage50()).isCloseTo(0.5, within(0.04));
            assertThat(scores.coverage90()).isCloseTo(0.9, within(0.03));
            assertThat(scores.bias()).isCloseTo(0, within(0.02));
            assertThat(scores.values()).isEqualTo(16 * (241 - scores.lead()));
        }
        assertThat(figures.verdict().status()).isEqualTo(Status.HOLD);
    }

    /** Drawn apart, four copies of a river would have half the deviation in their sum, and its band would hold 59%. */
    @Test
    void theSumOfCopiesScoresAsOneOfThem() {
        double[] record = years(40, 1);

        HindcastFigures figures = hindcast(monthly(1, record, record, record, record), 1980);

        assertThat(figures.total().leads())
                .usingRecursiveComparison()
                .withEqualsForType((one, other) -> Math.abs(one - other) < 1e-6, Double.class)
                .isEqualTo(figures.plants().get(0).leads());
    }

    @ParameterizedTest
    @EnumSource(NoiseLaw.class)
    void aFitIsTheSameWhateverFollowsItsYears(NoiseLaw law) {
        CorrelationBasis basis = law.usesClassicalModel() ? CorrelationBasis.RESIDUALS : CorrelationBasis.FLOWS;
        double[] fitted = learnt(law, basis, at(1975, 1));

        assertThat(learnt(law, basis, Integer.MAX_VALUE)).isEqualTo(fitted);
        assertThat(learnt(law, basis, at(1974, 12))).isNotEqualTo(fitted);
    }

    /** Every number of the fit to the years before 1975, of records that are tripled from one index on. */
    private static double[] learnt(NoiseLaw law, CorrelationBasis basis, int changedFrom) {
        double[][] records = {years(30, 1), years(30, 2)};
        for (double[] record : records) {
            Arrays.setAll(record, index -> index < changedFrom ? record[index] : 3 * record[index]);
        }
        TestCase study = monthly(2, records);
        study.under(law, basis);
        Fold fold = Records.fold(study, 1975);
        List<double[]> numbers = new ArrayList<>();
        for (Dynamics equation : fold.equations()) {
            numbers.addAll(List.of(equation.base(), equation.coefficients()));
            equation.noiseTerm().parameters().forEach(parameter -> numbers.add(parameter.byStage()));
        }
        for (Fold.Climatology climatology : fold.climatologies()) {
            numbers.add(climatology.means());
            numbers.addAll(List.of(climatology.sorted()));
        }
        double[] vector = new double[2];
        Correlator correlator = fold.factors().newCorrelator(1);
        correlator.normalsFor(fold.factors().profileOf(0), vector)[0] = 1;
        correlator.finish();
        numbers.add(vector);
        return numbers.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    /**
     * The river is 100 for twenty years, 200 for five and 400 for five. Without lags the two fits expect 100 and 120, so
     * the bias is (220 − 600) / 600. One judged year in the first fit would move it by 0.008, and in the second by 0.018.
     */
    @Test
    void everyFiveYearsAreJudgedByTheFitBeforeThem() {
        double[] record = IntStream.range(0, 360)
                .mapToDouble(index ->
                        (index < 240 ? 100 : index < 300 ? 200 : 400) + (index % 2 - 0.5) * (index / 12 % 5 - 2))
                .toArray();

        HindcastFigures figures = hindcast(monthly(0, record), null);

        assertThat(figures.study().fits()).isEqualTo(2);
        assertThat(figures.leads().get(0).bias()).isCloseTo(-380.0 / 600, within(0.003));
        assertThat(figures.leads().get(0).ranks()[59]).isEqualTo(120);
        assertThat(figures.verdict().headline()).contains("too narrow");
        assertThat(figures.total()).isNull();
    }

    @Test
    void theBitsDoNotDependOnTheThreads() {
        TestCase study = monthly(2, years(27, 1), years(27, 2), years(27, 3));
        study.under(NoiseLaw.MULTIPLICATIVE, CorrelationBasis.FLOWS);
        Hindcast hindcast = new Hindcast(study.data(), null, "--from");
        AtomicInteger steps = new AtomicInteger();

        assertThat(hindcast.run(3, steps::incrementAndGet))
                .usingRecursiveComparison()
                .withEqualsForType(Double::equals, Double.class)
                .isEqualTo(hindcast(study, null));
        assertThat(steps).hasValue(7 * 12).hasValue(hindcast.steps());
    }

    @ParameterizedTest
    @EnumSource(NoiseLaw.class)
    void judgingAllocatesNothing(NoiseLaw law) {
        TestCase study = monthly(2, years(25, 1), years(25, 2));
        study.under(law, CorrelationBasis.RESIDUALS);
        int[] leads = {1, 3, 6, 12};
        Forecaster forecaster = new Forecaster(
                Records.fold(study, 1970),
                Records.timeline(study),
                leads,
                study.data().settings(),
                0);
        Scoreboard board = new Scoreboard(2, leads.length);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        forecaster.judge(at(1970, 1), board);

        long before = threads.getCurrentThreadAllocatedBytes();
        for (int start = at(1970, 2); start < at(1975, 1); start++) {
            forecaster.judge(start, board);
        }

        // One object for each hydro and lead would take 7,552 bytes.
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(4_000);
    }

    /** The figures are those of an independent implementation in NumPy, in percent. */
    @ParameterizedTest
    @Tag("exhaustive")
    @CsvSource({
        "normal,         pacf,        residuals, 17.0, 5.0, 1.3, -0.8, 86, 88, HOLD",
        "multiplicative, pacf_annual, flows,     20.3, 7.6, 4.5, 3.1,  82, 84, NARROW",
        "calibrated,     pacf,        flows,     21.4, 9.6, 5.7, 3.3,  87, 87, HOLD"
    })
    void brazilHasTheKnownScores(
            String noise,
            String selection,
            String correlation,
            double one,
            double three,
            double six,
            double twelve,
            double leastInside,
            double mostInside,
            Status status) {
        CaseData data = CaseReader.read(
                SharedData.path("data/brazil-155"),
                Map.of(
                        "estimation.noise",
                        noise,
                        "estimation.order_selection",
                        selection,
                        "estimation.correlation",
                        correlation));

        HindcastFigures figures = new Hindcast(data, null, "--from").run(2, () -> {});

        assertThat(figures.study().from()).isEqualTo(1977);
        assertThat(figures.leads().stream()
                        .mapToDouble(lead -> 100 * lead.skill())
                        .toArray())
                .containsExactly(new double[] {one, three, six, twelve}, within(1.5));
        assertThat(figures.leads())
                .allSatisfy(lead -> assertThat(100 * lead.coverage90()).isBetween(leastInside - 1.5, mostInside + 1.5));
        assertThat(figures.verdict().status()).isEqualTo(status);
    }
}
