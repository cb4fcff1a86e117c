package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.afluente.avro.ObservationKey;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.law.NormalNoise;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.StateRetention;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected noise is worked by hand from {@link Basin}. */
class ImplausibleValuesTest {
    private Bench bench;

    @BeforeEach
    void start(@TempDir Path folder) {
        bench = new Bench(folder, StateRetention.DEFAULT);
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    @Test
    void valuePastTheBoundIsInvertedLoggedAndCounted() {
        bench.publish(Basin.simple());

        bench.observe(new ObservationKey(Basin.RUN, "load", "gauge", 3, 1), 0, 500 + 40 * 50, -9999, 500 + 41 * 50);

        assertThat(bench.noise()).containsExactly(List.of(40.0), List.of(-209.98), List.of(41.0));
        assertThat(bench.activity.implausibleValues()).isEqualTo(2);
        assertThat(bench.warnings)
                .hasSize(2)
                .first()
                .asString()
                .contains("-9999", "bus 1", "stage position 1", Basin.RUN, "'gauge'");
    }

    @Test
    void gapCodeIsNoticedUnderTheMultiplicativeLawToo() {
        bench.publish(Basin.multiplicative());

        bench.observe(7, 0, 60, 0, -9999);

        assertThat(bench.warnings).singleElement().asString().contains("-9999", "stage position 2");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e308, -1e200, 1.1e100})
    void valueThatWouldOverflowIsRejectedAtOnceSoThatItsCorrectionCanFollow(double value) {
        bench.publish(Basin.simple());

        bench.observe(7, 0, value);
        bench.observe(7, 0, 64);
        bench.observe(9, 0, 24);

        assertThat(bench.rejectedCodes()).containsExactly("out_of_range");
        assertThat(bench.noise()).containsExactly(List.of(2.0, 1.0));
    }

    @Test
    void largestValueLeavesTheLagsAndTheStatisticsUsable() {
        bench.publish(Basin.simple());

        bench.observe(7, 0, 1e100, 40, 40);
        bench.observe(9, 0, 24, 12, 20);

        assertThat(bench.rejectedCodes()).isEmpty();
        assertThat(bench.read(Topic.VALIDATION).get(0).value().getNoise().getStd())
                .isFinite()
                .isPositive();
    }

    @Test
    void noiseWhoseSquareWouldOverflowIsImpossible() {
        Dynamics steady = new Dynamics(
                new double[] {0}, new NormalNoise(new double[] {1e-200}), new double[0], new double[0], 0, 0);
        bench.publish(new Basin(
                Basin.RUN, List.of(LagTransition.SHIFT), Map.of(EntityClass.INFLOW, new TreeMap<>(Map.of(7, steady)))));

        bench.observe(7, 0, 1);
        bench.observe(7, 0, 0);

        assertThat(bench.rejectedCodes()).containsExactly("impossible_value");
        assertThat(bench.noise()).containsExactly(List.of(0.0));
    }
}
