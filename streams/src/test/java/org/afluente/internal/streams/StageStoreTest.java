package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Random;
import org.afluente.avro.ObservationKey;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.streams.state.StageStore;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.streams.state.TrajectoryId;
import org.afluente.internal.streams.state.TrajectoryProgress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StageStoreTest {
    @Test
    void whatStaysInTheHeapIsAlsoInTheStoreForASuccessor(@TempDir Path folder) {
        Basin basin = Basin.random(5, 2, Collections.nCopies(4_000, LagTransition.SHIFT));
        ObservationKey first = new ObservationKey(basin.run(), "inflow", "long", 0, 0);
        ObservationKey second = new ObservationKey(basin.run(), "inflow", "long", 0, 1);
        TrajectoryId id = new TrajectoryId(basin.run(), EntityClass.INFLOW, "long", 0);
        TrajectoryProgress waiting = new TrajectoryProgress();
        waiting.waitingBytes = 1;
        double[] half = new Random(1).doubles(2_000, 1, 200).toArray();
        try (Bench bench = new Bench(folder, StateRetention.DEFAULT)) {
            bench.publish(basin);
            bench.observe(first, 0, half);
            bench.observe(first, 2_000, half);
            StageStore successor = new StageStore(bench.driver.getKeyValueStore(StageStore.NAME));
            assertThat(successor.get(id, waiting, 0).at(0).endStage()).isEqualTo(2_000);
            assertThat(successor.get(id, waiting, 0).at(2_000).endStage()).isEqualTo(4_000);

            bench.observe(second, 0, half);
            successor = new StageStore(bench.driver.getKeyValueStore(StageStore.NAME));
            assertThat(successor.get(id, waiting, 0).at(0)).isNull();
            assertThat(successor.get(id, waiting, 0).at(2_000).value(2_000)).isEqualTo(half[0]);

            bench.observe(second, 2_000, half);
            assertThat(bench.noise()).hasSize(4_000);
            assertThat(bench.stateKinds()).doesNotContain("stages:p");
        }
    }
}
