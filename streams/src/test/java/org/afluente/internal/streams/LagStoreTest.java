package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.afluente.avro.ObservationKey;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.ClassModel;
import org.afluente.internal.streams.state.LagStore;
import org.afluente.internal.streams.state.Observation;
import org.afluente.internal.streams.state.OriginalRecord;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.streams.state.TrajectoryId;
import org.afluente.internal.streams.topology.InversionTopology;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LagStoreTest {
    private static final Basin BASIN = Basin.random(5, 1, Collections.nCopies(10, LagTransition.SHIFT));
    private static final TrajectoryId ID = new TrajectoryId(BASIN.run(), EntityClass.INFLOW, "feed", 0);
    private static final ClassModel MODEL = ClassModel.of(
            new int[] {0},
            BASIN.classes().get(EntityClass.INFLOW).values().toArray(Dynamics[]::new),
            BASIN.transitions(),
            false);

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
    void theStagesOfOneCommitAreWrittenOnceAndTheNextGoesOnFromThem() {
        ObservationKey key = new ObservationKey(BASIN.run(), "inflow", "feed", 0, 0);
        double[] series = new Random(1).doubles(10, 1, 200).toArray();
        // The driver commits after every record, but those that waited for their model are taken in together.
        for (int stage = 0; stage < 6; stage++) {
            bench.observe(key, stage, series[stage]);
        }
        bench.publish(BASIN);
        bench.pass(Duration.ZERO);

        var changelog = bench.driver.createOutputTopic(
                InversionTopology.changelog(bench.connection, LagStore.NAME),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
        assertThat(changelog.readKeyValuesToList())
                .extracting(entry -> (char) entry.key[0])
                .containsExactlyInAnyOrder('f', 'l');

        bench.observe(key, 3, Arrays.copyOfRange(series, 3, 10));
        assertThat(bench.read(Topic.INVERTED).stream()
                        .map(record -> Doubles.array(record.value().getNoise()))
                        .toArray(double[][]::new))
                .isDeepEqualTo(BASIN.noise(new double[][] {series}));
    }

    @Test
    void aResendIsComparedWithStagesThatAreNotWrittenYet() {
        LagStore lags = afterValues(40, 50);
        OriginalRecord origin = new OriginalRecord(BASIN.run(), 0, 0, new byte[0], new byte[0]);

        assertThat(lags.firstDifference(ID, MODEL, Observation.of(0, 0, new double[] {40, 51}, origin), 2))
                .isEqualTo(1);
        assertThat(lags.heapBytes()).isZero();
    }

    @Test
    void aFlushDoesNotBringBackWhatWasDeleted() {
        LagStore lags = afterValues(40, 50);

        lags.delete(ID);
        lags.flush();

        assertThat(bench.state()).isEmpty();
    }

    private LagStore afterValues(double... values) {
        LagStore lags = new LagStore(bench.driver.getKeyValueStore(LagStore.NAME));
        for (int stage = 0; stage < values.length; stage++) {
            lags.advance(ID, MODEL, stage, List.of(new double[] {values[stage]}), lags.lags(ID, MODEL, stage));
        }
        assertThat(lags.heapBytes()).isPositive();
        return lags;
    }
}
