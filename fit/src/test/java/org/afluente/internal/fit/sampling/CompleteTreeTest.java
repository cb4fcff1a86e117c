package org.afluente.internal.fit.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.model.run.TreeNode;
import org.afluente.internal.study.Study;
import org.afluente.internal.study.sampling.ImpliedNoise;
import org.afluente.internal.study.sampling.Scenarios;
import org.junit.jupiter.api.Test;

class CompleteTreeTest {
    private static final RunOptions COMPLETE = new RunOptions(false, false, true, 0);

    private static List<String> nodes(Consumer<Consumer<TreeNode>> source) {
        List<String> nodes = new ArrayList<>();
        source.accept(node -> nodes.add(node.id + " of " + node.parent + ": " + node.probability + " "
                + node.values.inflowsM3s()[0] + " " + node.noise[0]));
        return nodes;
    }

    @Test
    void eachNodeContinuesItsParentsLags() {
        TestCase study = new TestCase(1, 2, 2).withStats().withTerms(1, 0.5);
        study.tree = new SuppliedTree(new double[][][] {{{-1}, {1}}, {{0}, {2}}});
        study.options = COMPLETE;

        assertThat(nodes(study.run()::nodes))
                .containsExactly(
                        "0 of -1: 0.5 80.0 -1.0",
                        "1 of -1: 0.5 120.0 1.0",
                        "2 of 0: 0.25 90.0 0.0",
                        "3 of 0: 0.25 130.0 2.0",
                        "4 of 1: 0.25 110.0 0.0",
                        "5 of 1: 0.25 150.0 2.0");
    }

    @Test
    void aWalkMayStartAnywhere() {
        Study study =
                Fit.study(new TestCase(1, 3, 3).withStats().withTerms(0.8, 0.6).data(), COMPLETE, 1);
        Scenarios scenarios = study.scenarios(new ImpliedNoise(study.description()));

        assertThat(nodes(sink -> scenarios.nodes(2, 7, 13, sink)))
                .isEqualTo(nodes(sink -> scenarios.nodes(2, 0, 27, sink)).subList(7, 20));
    }

    @Test
    void decompShapeHasOneTrunkAndExternalBranches() {
        TestCase study = new TestCase(1, 2, 9).withStats().withTerms(1, 0.5);
        study.external =
                new ExternalValues(new int[] {0, 1}, new int[] {0}, new double[][][] {{{120, 130}}, {{Double.NaN, 70}}
                });
        study.training = TestCase.inflowsFrom(Scheme.EXTERNAL);
        study.options = COMPLETE;

        assertThat(nodes(study.run()::nodes))
                .containsExactly("0 of -1: 1.0 120.0 1.0", "1 of 0: 0.5 130.0 1.0", "2 of 0: 0.5 70.0 -2.0");
    }

    @Test
    void twentyBranchesOverFiveStagesStream() {
        TestCase study = new TestCase(2, 5, 20).withStats().withTerms(0.8, 0.6);
        study.options = COMPLETE;
        double[] mass = new double[5];
        AtomicLong count = new AtomicLong();

        study.run().nodes(node -> {
            mass[node.stage] += node.probability;
            count.incrementAndGet();
        });

        assertThat(count).hasValue(20 + 400 + 8_000 + 160_000 + 3_200_000);
        assertThat(mass).containsExactly(new double[] {1, 1, 1, 1, 1}, within(1e-9));
    }

    @Test
    void tooLargeATreeIsRefusedWithItsNodeCount() {
        TestCase study = new TestCase(1, 7, 20).withStats();
        study.options = COMPLETE;

        assertThatThrownBy(study::run).isInstanceOf(InputException.class).hasMessageContaining("1,347,368,420 nodes");
    }
}
