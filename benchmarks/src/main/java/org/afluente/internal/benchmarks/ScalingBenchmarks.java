package org.afluente.internal.benchmarks;

import java.time.Duration;
import java.util.function.Supplier;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.study.Study;

/** How time and heap follow the size of a study. */
final class ScalingBenchmarks {
    private ScalingBenchmarks() {}

    static void tenfold() throws Exception {
        try (Cluster cluster = Cluster.forErasingTopics()) {
            Trial trial = new Trial(1, Duration.ofMinutes(2));
            Supplier<Rounds> once = trial.add(() -> seconds(cluster, 120, 96, 5));
            Target linear = Target.atMost(11);
            trial.ratio(
                            "publish, ten times the iterations / once",
                            trial.add(() -> seconds(cluster, 120, 96, 50)),
                            once,
                            "s",
                            linear)
                    .ratio(
                            "publish, ten times the scenarios / once",
                            trial.add(() -> seconds(cluster, 120, 960, 5)),
                            once,
                            "s",
                            linear)
                    .ratio(
                            "publish, ten times the stages / once",
                            trial.add(() -> seconds(cluster, 1200, 96, 5)),
                            once,
                            "s",
                            linear)
                    .print();
            // Both are long enough to fill the producer's buffer.
            double few = Measure.peakLiveHeapMb(() -> seconds(cluster, 120, 96, 80));
            double many = Measure.peakLiveHeapMb(() -> seconds(cluster, 120, 96, 320));
            Row.once("Peak live heap, 320 iterations / 80", many, few, "MB").print();
        }
    }

    private static double seconds(Cluster cluster, int stages, int passes, int iterations) throws Exception {
        long start = System.nanoTime();
        Study study = Studies.given(160, stages, passes, iterations, Scheme.OUT_OF_SAMPLE);
        return Measure.since(start) + TransportBenchmark.publishSeconds(cluster, study);
    }
}
