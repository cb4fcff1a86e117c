package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.afluente.avro.ObservationKey;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.StateRetention;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnyOrderTest {
    /** Half months with a spillover, months that are averaged into a quarter, then quarters. */
    private static final List<LagTransition> CALENDAR = List.of(
            new LagTransition(0.45, 0, false, 0, false, false),
            new LagTransition(0.55, 0.1, true, 0, false, false),
            LagTransition.HOLD,
            new LagTransition(0.9, 0, true, 0, false, false),
            new LagTransition(1, 0, true, 0.34, false, false),
            new LagTransition(1, 0, true, 0.32, false, false),
            new LagTransition(1, 0, true, 0.34, true, true),
            LagTransition.SHIFT,
            LagTransition.SHIFT);

    @Test
    void anyOrderSplitAndDuplicationGivesTheSameVectors(@TempDir Path folder) {
        try (Bench bench = new Bench(folder, StateRetention.DEFAULT)) {
            for (int seed = 0; seed < 60; seed++) {
                check(bench, seed, 1 + seed % 5, CALENDAR, 4);
            }
        }
    }

    @Test
    void alsoAcrossBlocksOfFingerprints(@TempDir Path folder) {
        try (Bench bench = new Bench(folder, StateRetention.DEFAULT)) {
            check(bench, 1, 20, Collections.nCopies(2_000, LagTransition.SHIFT), 900);
        }
    }

    private static void check(Bench bench, long seed, int hydros, List<LagTransition> calendar, int longestPiece) {
        Random random = new Random(seed);
        int stages = calendar.size();
        Basin basin = Basin.random(seed, hydros, calendar);
        double[][] series = new double[hydros][];
        List<Runnable> events = new ArrayList<>(List.of(() -> bench.publish(basin), () -> bench.pass(Duration.ZERO)));
        for (int hydro = 0; hydro < hydros; hydro++) {
            series[hydro] = random.doubles(stages, 1, 200).toArray();
            ObservationKey key = new ObservationKey(basin.run(), "inflow", "any", 3, hydro);
            for (int copy = random.nextInt(3); copy >= 0; copy--) {
                for (int from = 0; from < stages; ) {
                    int first = from;
                    from = Math.min(stages, from + 1 + random.nextInt(longestPiece));
                    double[] piece = Arrays.copyOfRange(series[hydro], first, from);
                    events.add(() -> bench.observe(key, first, piece));
                }
            }
        }
        Collections.shuffle(events, random);

        events.forEach(Runnable::run);
        bench.pass(Duration.ZERO);

        var vectors = bench.read(Topic.INVERTED);
        assertThat(vectors)
                .as("seed %d", seed)
                .extracting(record -> record.key().getStagePosition())
                .isEqualTo(IntStream.range(0, stages).boxed().toList());
        assertThat(vectors.stream()
                        .map(record -> Doubles.array(record.value().getNoise()))
                        .toArray(double[][]::new))
                .as("seed %d", seed)
                .isDeepEqualTo(basin.noise(series));
        assertThat(bench.rejectedCodes()).as("seed %d", seed).isEmpty();
        assertThat(bench.stateKinds()).doesNotContain("stages:p", "lags:l", "progress:o");

        series[0][stages - 1] += 1;
        bench.observe(new ObservationKey(basin.run(), "inflow", "any", 3, 0), 0, series[0]);
        assertThat(bench.read(Topic.REJECTED))
                .singleElement()
                .satisfies(record -> assertThat(record.value().getReason()).contains("position " + (stages - 1) + "."));
    }
}
