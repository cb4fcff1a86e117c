package org.afluente.internal.fit.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Selection;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.RunDescription;
import org.junit.jupiter.api.Test;

class Lognormal3pStudyTest {
    private static TestCase lognormal(TestCase study) {
        study.under(NoiseLaw.LOGNORMAL_3P, CorrelationBasis.RESIDUALS);
        return study;
    }

    /** Two hydros with 40 years, of which the second has negative flows. */
    private static TestCase fitted(SamplingMethod method, double secondMean) {
        double[] dry = Arrays.stream(TestCase.record(2, 480, 0.7))
                .map(flow -> flow - 100 + secondMean)
                .toArray();
        return new TestCase(2, 3, 4, method)
                .withHistory(0, "1990-01", TestCase.record(1, 480, 0.7))
                .withHistory(1, "1990-01", dry);
    }

    /** The inflows are those that Novomodelo 0.23.2 simulates on this tree, under truncation. */
    @Test
    void truncationLeavesANegativeInflowAndItsLagAsDrawn() {
        TestCase study = lognormal(new TestCase(1, 3, 1).withTerms(0.8, 0.6));
        study.terms.remove(0);
        study.stats.addAll(List.of(
                new SeasonalStats(0, 0, -10, 20), new SeasonalStats(0, 1, 30, 20), new SeasonalStats(0, 2, 3, 20)));
        study.tree = new SuppliedTree(new double[][][] {{{-1.5}}, {{0.5}}, {{-2}}});
        study.truncate = true;

        assertThat(study.inflows())
                .containsExactly(new double[] {-40, 11.934875787475344, -39.839074527514796}, within(1e-12));
        assertThat(study.warnings("law-not-affine")).singleElement().asString().contains("truncation");
    }

    /** Pinned when the law was added: ids and bits are a stored format. */
    @Test
    void runKeepsItsIdAndItsBits() {
        TestCase study = lognormal(fitted(SamplingMethod.SAA, 15));
        study.passes = 20;

        assertThat(study.description().id()).isEqualTo("a327819504bfb5fd");
        assertThat(Arrays.hashCode(study.inflows())).isEqualTo(28977033);
    }

    @Test
    void fitAndCorrelationAreThoseOfTheNormalLawThoughTheRecordHasNegativeFlows() {
        RunDescription normal = fitted(SamplingMethod.SAA, 15).description();
        RunDescription run = lognormal(fitted(SamplingMethod.SAA, 15)).description();

        assertThat(run.entities()).usingRecursiveComparison().isEqualTo(normal.entities());
        assertThat(run.correlation()).usingRecursiveComparison().isEqualTo(normal.correlation());
        assertThat(run.id()).isNotEqualTo(normal.id());
    }

    @Test
    void selectiveOpeningsDoNotLeaveOutTheYearsWithoutANoise() {
        TestCase study = lognormal(fitted(SamplingMethod.SELECTIVE, 25));
        List<Opening> openings = study.openings(1);

        assertThat(openings.stream()
                        .mapToDouble(each -> each.probability() * each.noise()[1])
                        .sum())
                .isCloseTo(0, within(1e-9));
        assertThat(study.warnings("selective-synthetic")).hasSize(1);
    }

    @Test
    void nodesThatNameScenariosAreRefused() {
        CaseData chain = lognormal(new TestCase(1, 1, 1).withStats()).data();
        PolicyGraph graph = new PolicyGraph(List.of(List.of(new PolicyGraph.Node(0, "", 0, List.of()))));
        CaseData data = chain.with(
                chain.settings(), new CaseData.Calendar(chain.stages(), List.of(), Seasons.monthly(), graph));

        assertThatThrownBy(() -> Fit.study(data, RunOptions.NONE, 1))
                .hasMessageContainingAll("policy_graph.nodes", "lognormal_3p noise cannot be used with a scenario_id");
    }

    @Test
    void whatReplaysInflowsIsRefusedByItsKey() {
        assertRefused(
                study -> study.training = TestCase.inflowsFrom(Scheme.HISTORICAL),
                "training.scenario_source.inflow.scheme");
        assertRefused(
                study -> study.simulation = TestCase.inflowsFrom(Scheme.EXTERNAL),
                "simulation.scenario_source.inflow.scheme");
        assertRefused(
                study -> study.training = study.training.selecting(Selection.ENUMERATED), "training.selection.method");
        assertRefused(
                study -> study.stages.set(
                        1,
                        fitted(SamplingMethod.HISTORICAL_RESIDUALS, 100).stages.get(1)),
                "stage 1, sampling_method");
    }

    @Test
    void externalLoadsAndAPhaseThatIsOffAreAccepted() {
        TestCase study = lognormal(new TestCase(1, 1, 1).withStats());
        study.loads = study.single(
                EntityClass.LOAD, 50, 5, new ExternalValues(new int[] {0}, new int[] {0}, new double[][][] {{{60}}}));
        study.training = new ScenarioSource(Scheme.IN_SAMPLE, Scheme.EXTERNAL, Scheme.IN_SAMPLE, 7, List.of());
        study.simulation = TestCase.inflowsFrom(Scheme.HISTORICAL);

        assertThat(study.forward(vector -> vector.noise[1])).containsExactly(2.0);
    }

    private static void assertRefused(Consumer<TestCase> change, String key) {
        TestCase study = lognormal(fitted(SamplingMethod.SAA, 100));
        study.simulations = 1;
        change.accept(study);

        assertThatThrownBy(study::description)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(key, "lognormal_3p noise cannot be used");
    }
}
