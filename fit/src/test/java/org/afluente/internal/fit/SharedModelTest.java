package org.afluente.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.study.FittedModel;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.InitialState;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Several studies on one fitted model. */
class SharedModelTest {
    /** Three hydros that move together, with 40 years on record; stage 0 is January 2030. */
    private static TestCase basin(int firstStage, int endStage) {
        TestCase basin = new TestCase(3, endStage, 4);
        basin.stages.subList(0, firstStage).clear();
        double[] climate = TestCase.record(9, 480, 0.7);
        for (int hydro = 0; hydro < 3; hydro++) {
            double[] own = TestCase.record(hydro, 480, 0.5);
            Arrays.setAll(own, month -> own[month] + climate[month]);
            basin.withHistory(hydro, "1990-01", own);
        }
        return basin;
    }

    private static FittedModel fit(TestCase basin) {
        return Fit.of(basin.data(), new History(basin.data()), 2);
    }

    private static Horizon horizon(TestCase basin) {
        return Horizon.of(basin.data(), RunOptions.NONE, RunOptions.Names.PLAIN);
    }

    private static Study study(FittedModel model, TestCase basin) {
        Horizon horizon = horizon(basin);
        return new Study(model, horizon, InitialState.of(model, horizon, 2), 2);
    }

    private static double[] firstOpening(Study study) {
        List<Opening> openings = new ArrayList<>();
        new OfflineRun(study, 1).openings(openings::add);
        return openings.get(0).noise();
    }

    @ParameterizedTest
    @CsvSource({
        "NORMAL, RESIDUALS, false, IN_SAMPLE",
        "NORMAL, FLOWS, true, HISTORICAL",
        "MULTIPLICATIVE, RESIDUALS, false, HISTORICAL",
        "MULTIPLICATIVE, FLOWS, true, OUT_OF_SAMPLE",
        "CALIBRATED, FLOWS, false, HISTORICAL"
    })
    void laterAndLongerHorizonGivesTheRunOfItsOwnCase(
            NoiseLaw law, CorrelationBasis basis, boolean annual, Scheme scheme) {
        TestCase first = basin(0, 3);
        TestCase later = basin(4, 22);
        later.past.put(1, new double[] {150, 160});
        for (TestCase basin : List.of(first, later)) {
            basin.estimation = new Estimation(3, annual, 50, Double.POSITIVE_INFINITY, annual, law, basis);
            basin.training = TestCase.inflowsFrom(scheme);
        }
        FittedModel model = fit(first);

        for (TestCase basin : List.of(first, later, first)) {
            assertThat(study(model, basin).description())
                    .usingRecursiveComparison()
                    .isEqualTo(basin.description());
        }
        assertThat(later.description().id()).isNotEqualTo(first.description().id());
    }

    @Test
    void secondStudyNeitherFitsNorFactorsAgain() {
        FittedModel model = fit(basin(0, 3));
        Study first = study(model, basin(0, 3));
        double[] opening = firstOpening(first);

        // Whatever worked from the record or from a matrix again would now give other numbers.
        Arrays.stream(model.sample().series().get(0)).forEach(series -> Arrays.fill(series, 1));
        first.description().correlation().profiles().forEach(profile -> {
            double[][] matrix = profile.groups().get(0).rows();
            matrix[0][1] = matrix[1][0] = -0.5;
        });
        Study second = study(model, basin(0, 2));

        assertThat(firstOpening(second)).containsExactly(opening);
        assertThat(second.description().entities().get(0).dynamics().sigma()[1])
                .isPositive()
                .isEqualTo(first.description().entities().get(0).dynamics().sigma()[1]);
    }

    @Test
    void initialStateSetsTheLagsAndTheRunIdButNotTheEquation() {
        TestCase basin = basin(0, 3);
        FittedModel model = fit(basin);
        Horizon horizon = horizon(basin);
        InitialState found = InitialState.of(model, horizon, 1);
        InitialState dry =
                new InitialState(found.start(), Collections.nCopies(3, new double[] {7}), found.openPeriods(), 0);

        RunDescription before = new Study(model, horizon, found, 1).description();
        RunDescription after = new Study(model, horizon, dry, 1).description();

        assertThat(before.entities().get(2).dynamics().initialLags())
                .startsWith(basin.history.get(2).valuesM3s()[479]);
        assertThat(after.entities().get(2).dynamics().initialLags()).startsWith(7);
        assertThat(after.entities().get(2).dynamics().base())
                .containsExactly(before.entities().get(2).dynamics().base());
        assertThat(after.id()).isNotEqualTo(before.id());
    }

    @Test
    void laterStudyStartsFromItsOwnLongerHistory() {
        FittedModel model = fit(basin(0, 3));
        TestCase later = basin(1, 4);
        later.history.clear();
        for (int hydro = 0; hydro < 3; hydro++) {
            later.withHistory(hydro, "2030-01", new double[] {77 + hydro});
        }

        assertThat(study(model, later)
                        .description()
                        .entities()
                        .get(2)
                        .dynamics()
                        .initialLags())
                .startsWith(79);
    }

    @Test
    void givenCorrelationMustBeTheModels() {
        double[][] close = {{1, 0.9, 0}, {0.9, 1, 0}, {0, 0, 1}};
        double[][] opposed = {{1, -0.9, 0}, {-0.9, 1, 0}, {0, 0, 1}};
        FittedModel model = fit(basin(0, 3).withCorrelation(close));
        TestCase same = basin(2, 5)
                .withCorrelation(Arrays.stream(close).map(double[]::clone).toArray(double[][]::new));

        assertThat(study(model, same).description().id())
                .isEqualTo(same.description().id());
        assertThatThrownBy(() -> study(model, basin(2, 5).withCorrelation(opposed)))
                .hasMessageContaining("fitted for other");
    }

    @Test
    void partsThatDoNotBelongTogetherAreRefused() {
        FittedModel model = fit(basin(0, 3));
        TestCase otherLaw = basin(0, 3);
        otherLaw.under(NoiseLaw.MULTIPLICATIVE, CorrelationBasis.RESIDUALS);
        InitialState january = InitialState.of(model, horizon(basin(0, 3)), 1);

        assertThatThrownBy(() -> study(model, otherLaw)).hasMessageContaining("fitted for other");
        assertThatThrownBy(() -> new Study(model, horizon(basin(1, 3)), january, 1))
                .hasMessageContaining("2030-01-01");
    }
}
