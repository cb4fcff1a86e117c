package org.afluente.internal.benchmarks;

import java.util.List;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Published;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.study.Study;

/** How time and heap follow the size of a study. */
final class ScalingBenchmarks {
    private ScalingBenchmarks() {}

    static void tenfold() throws Exception {
        try (Cluster cluster = Cluster.forErasingTopics()) {
            Rounds[] seconds = Measure.inTurns(
                    3,
                    List.of(
                            () -> seconds(cluster, 120, 96, 5),
                            () -> seconds(cluster, 120, 96, 50),
                            () -> seconds(cluster, 120, 960, 5),
                            () -> seconds(cluster, 1200, 96, 5)));
            List<String> names = List.of("iterations", "scenarios", "stages");
            for (int index = 0; index < names.size(); index++) {
                Lines.ratio(
                        "publish, ten times the " + names.get(index) + " / once",
                        seconds[index + 1],
                        seconds[0],
                        "s",
                        "<= 11");
            }
            // Both are long enough to fill the producer's buffer.
            double few = Measure.peakLiveHeapMb(() -> seconds(cluster, 120, 96, 80));
            double many = Measure.peakLiveHeapMb(() -> seconds(cluster, 120, 96, 320));
            Lines.ratio("Peak live heap, 320 iterations / 80", many, few, "MB", "about 1");
        }
    }

    static void manyPlants() throws Exception {
        long start = System.nanoTime();
        Study study = Studies.fitted(1600, 120, 192);
        Lines.line(
                "1,600 plants: fit and twelve factors, once",
                String.format("%.1f s, %.0f MB live", Measure.since(start), Measure.liveHeapMb()),
                "");
        Rounds rates = Measure.inTurns(3, List.of(() -> NoiseBenchmark.rate(study, Studies.THREADS)))[0];
        Lines.figure("1,600 plants: noise, two threads", rates, "vectors/s", "");
        try (Cluster cluster = Cluster.forErasingTopics()) {
            Published run = Publisher.publish(cluster.newPrefix(), study, PublishOptions.whole(Studies.THREADS));
            double sending = (double) run.elapsed().toMillis() / 1e3;
            String result = String.format("%,d MB in %.1f s", run.bytes() >> 20, sending);
            Lines.line("1,600 plants: publish, 192 passes, once", result, "");
        }
    }

    private static double seconds(Cluster cluster, int stages, int passes, int iterations) throws Exception {
        long start = System.nanoTime();
        Study study = Studies.given(160, stages, passes, iterations, Scheme.OUT_OF_SAMPLE);
        return Measure.since(start) + TransportBenchmark.publishSeconds(cluster, study);
    }
}
