package org.afluente.internal.fit.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.BlockFactors;
import org.afluente.internal.model.input.ClassData;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.model.run.BackwardSample;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.model.validation.ValidationTally;
import org.afluente.internal.study.Study;
import org.afluente.internal.study.sampling.ForwardSampler;
import org.afluente.internal.study.sampling.ImpliedNoise;
import org.junit.jupiter.api.Test;

class ForwardTest {
    private static TestCase mixedStudy() {
        TestCase study = new TestCase(9, 14, 5);
        IntStream.range(0, 9).forEach(hydro -> study.withHistory(hydro, "1980-01", TestCase.record(hydro, 480, 0.6)));
        study.loads = study.single(EntityClass.LOAD, 10, 8, null);
        study.iterations = 3;
        study.passes = 37;
        study.simulations = 5;
        study.training = TestCase.inflowsFrom(Scheme.OUT_OF_SAMPLE);
        study.simulation = TestCase.inflowsFrom(Scheme.HISTORICAL);
        study.options = new RunOptions(true, false, false, 0);
        return study;
    }

    private static int fingerprint(RunContent run) {
        List<Integer> hashes = new ArrayList<>();
        run.openings(opening -> hashes.add(Arrays.hashCode(opening.noise())));
        run.forward(vector -> hashes.add(Arrays.hashCode(vector.noise) ^ Arrays.hashCode(vector.values.inflowsM3s())));
        return hashes.hashCode();
    }

    @Test
    void threadsChangeNoBit() {
        assertThat(fingerprint(mixedStudy().run(3)))
                .isEqualTo(fingerprint(mixedStudy().run(1)));
        assertThat(mixedStudy().run(3).description().id())
                .isEqualTo(mixedStudy().description().id());
    }

    /** A promise to stored runs, not a check of the method: these were recorded from the first release. */
    @Test
    void runIdAndBitsAreThoseOfTheFirstRelease() {
        TestCase study = mixedStudy();
        List<SamplingMethod> methods = List.of(SamplingMethod.values());
        study.stages.replaceAll(
                s -> new Stage(s.id(), s.start(), s.end(), s.seasonId(), 4, methods.get(s.id() % methods.size()), 1));

        assertThat(study.description().id() + " " + fingerprint(study.run())).isEqualTo("73d0c68497b8835b 560018634");
    }

    @Test
    void whatDecidesTheNumbersChangesTheRunId() {
        List<Consumer<TestCase>> changes = List.of(
                study -> {},
                study -> study.treeSeed++,
                study -> study.passes++,
                study -> study.truncate = true,
                study -> study.past.put(0, new double[] {1}),
                study -> study.history.get(8).valuesM3s()[200]++,
                study -> study.simulation = TestCase.inflowsFrom(Scheme.HISTORICAL, 1983),
                study -> study.options = RunOptions.NONE);

        assertThat(changes.stream().map(change -> {
                    TestCase study = mixedStudy();
                    change.accept(study);
                    return study.description().id();
                }))
                .doesNotHaveDuplicates();
    }

    @Test
    void aPassIsTheSameWhenDrawnAlone() {
        Study study = Fit.study(mixedStudy().data(), RunOptions.NONE, 1);
        List<double[]> alone = new ArrayList<>();
        study.scenarios(new ImpliedNoise(study.description()))
                .newForwardSampler()
                .sample(Phase.TRAINING, 2, 21, 1, vector -> alone.add(vector.noise.clone()));

        assertThat(alone)
                .containsExactlyElementsOf(
                        mixedStudy().forward(vector -> vector.noise.clone()).subList((37 + 21) * 14, (37 + 22) * 14));
    }

    @Test
    void drawingAllocatesNothingPerVector() {
        TestCase mixed = mixedStudy();
        Study study = Fit.study(mixed.data(), mixed.options, 1);
        ForwardSampler sampler =
                study.scenarios(new ImpliedNoise(study.description())).newForwardSampler();
        Consumer<ForwardVector> discard = vector -> {};
        sampler.sample(Phase.TRAINING, 1, 0, 37, discard);
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

        long before = threads.getCurrentThreadAllocatedBytes();
        sampler.sample(Phase.TRAINING, 2, 0, 5_000, discard);

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(5_000 * 14);
    }

    @Test
    void exhaustivePicksVisitEveryOpeningOnceARound() {
        TestCase study = new TestCase(1, 1, 7).withStats();
        study.iterations = 7;
        study.passes = 2;
        study.options = new RunOptions(false, true, false, 0);

        List<Integer> picks = study.forward(vector -> vector.opening);

        assertThat(picks.subList(0, 7)).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6);
        assertThat(picks.subList(7, 14)).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6);
    }

    @Test
    void backwardSamplesAreUniformAndDifferByIteration() {
        TestCase study = new TestCase(1, 1, 4).withStats();
        study.iterations = 2;
        study.options = new RunOptions(false, false, false, 4000);
        List<BackwardSample> samples = new ArrayList<>();
        study.run().backward(samples::add);

        assertThat(samples.get(0).openings()).isNotEqualTo(samples.get(1).openings());
        assertThat(Arrays.stream(samples.get(1).openings())
                        .boxed()
                        .collect(Collectors.groupingBy(opening -> opening, Collectors.counting()))
                        .values())
                .hasSize(4)
                .allSatisfy(count -> assertThat(count).isBetween(890L, 1110L));
    }

    @Test
    void truncationFeedsZeroToTheLags() {
        TestCase study = new TestCase(1, 2, 1).withStats().withTerms(1, 0.5);
        study.tree = new SuppliedTree(new double[][][] {{{-6}}, {{0}}});

        assertThat(study.inflows()).containsExactly(-20, 40);
        study.truncate = true;
        assertThat(study.inflows()).containsExactly(0, 50);
    }

    @Test
    void loadAndSourcesAreClampedThenScaledByBlock() {
        TestCase study = new TestCase(0, 2, 1);
        study.stages.replaceAll(s -> new Stage(s.id(), s.start(), s.end(), s.seasonId(), 1, s.method(), 2));
        ClassData bus = study.single(EntityClass.LOAD, 100, 50, null);
        study.loads = new ClassData(
                bus.entities(), bus.stats(), List.of(new BlockFactors(0, 0, new double[] {0.5, 1.5})), null);
        study.ncs = study.single(EntityClass.NCS, 0.5, 0.25, null);
        study.tree = new SuppliedTree(new double[][][] {{{1, 3}}, {{-3, -1}}});
        study.options = new RunOptions(true, false, false, 0);

        assertThat(study.forward(vector -> vector.values.loadsMw().clone()))
                .containsExactly(new double[] {75, 225}, new double[] {0, 0});
        assertThat(study.forward(vector -> vector.values.ncsMw().clone()))
                .containsExactly(new double[] {50, 50}, new double[] {12.5, 12.5});
        assertThat(ValidationTally.of(study.run()).clampedLoads()).isEqualTo(1);
    }

    @Test
    void aGroupMayMixClassesAndWarnsWhereTheirSchemesDiffer() {
        TestCase study = new TestCase(1, 1, 5)
                .withStats()
                .withCorrelation(
                        List.of(
                                new Correlation.Member(EntityClass.LOAD, 0),
                                new Correlation.Member(EntityClass.INFLOW, 0)),
                        new double[][] {{1, -1}, {-1, 1}});
        study.loads = study.single(EntityClass.LOAD, 100, 5, null);

        assertThat(study.openings(0))
                .allSatisfy(opening -> assertThat(opening.noise()[1]).isCloseTo(-opening.noise()[0], within(1e-7)));
        assertThat(study.warnings("mixed-schemes")).isEmpty();
        study.training = TestCase.inflowsFrom(Scheme.OUT_OF_SAMPLE);
        assertThat(study.warnings("mixed-schemes")).hasSize(1);
    }

    @Test
    void faultyCorrelationIsNamed() {
        assertThat(new TestCase(2, 1, 1)
                        .withStats()
                        .withCorrelation(new double[][] {{1, 0.5}, {0.4, 1}})
                        .warnings("asymmetric-correlation"))
                .hasSize(1);
        assertThat(new TestCase(3, 1, 1)
                        .withStats()
                        .withCorrelation(new double[][] {{1, 0.9, -0.9}, {0.9, 1, 0.9}, {-0.9, 0.9, 1}})
                        .warnings("indefinite-correlation"))
                .singleElement()
                .asString()
                .contains("-0.8000");
        assertThatThrownBy(new TestCase(2, 1, 1).withStats().withCorrelation(new double[][] {{1, 2}, {2, 1}})::run)
                .hasMessageContaining("row 1, column 2");
    }
}
