package org.afluente.internal.benchmarks;

import java.util.List;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.study.OfflineRun;
import org.afluente.internal.model.study.Study;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Published;
import org.afluente.internal.producer.Publisher;

/** How time and heap follow the size of a study. */
final class ScalingBenchmarks {
    private ScalingBenchmarks() {}

    static void tenfold() throws Exception {
        try (Cluster cluster = new Cluster()) {
            double[] seconds = Measure.inTurns(
                    3,
                    List.of(
                            () -> seconds(cluster, 120, 96, 5),
                            () -> seconds(cluster, 120, 96, 50),
                            () -> seconds(cluster, 120, 960, 5),
                            () -> seconds(cluster, 1200, 96, 5)));
            List<String> names = List.of("iterations", "scenarios", "stages");
            for (int index = 0; index < names.size(); index++) {
                Measure.ratio(
                        "publish, ten times the " + names.get(index) + " / once",
                        seconds[index + 1],
                        seconds[0],
                        "s",
                        "<= 11");
            }
            // Both are long enough to fill the producer's buffer.
            double few = Measure.peakLiveHeapMb(() -> seconds(cluster, 120, 96, 80));
            double many = Measure.peakLiveHeapMb(() -> seconds(cluster, 120, 96, 320));
            Measure.ratio("Peak live heap, 320 iterations / 80", many, few, "MB", "about 1");
        }
    }

    static void manyPlants() throws Exception {
        long start = System.nanoTime();
        Study study = Studies.fitted(1600, 120, 192);
        Measure.line(
                "1,600 plants: fit and twelve factors",
                String.format("%.1f s, %.0f MB live", Measure.since(start), Measure.liveHeapMb()),
                "");
        double vectors = (double) study.description().forwardCount();
        double seconds = Measure.inTurns(
                1, List.of(() -> Measure.seconds(() -> new OfflineRun(study, Studies.THREADS).forward(vector -> {}))))[
                0];
        Measure.line("1,600 plants: noise, two threads", String.format("%,.0f vectors/s", vectors / seconds), "");
        try (Cluster cluster = new Cluster()) {
            Published run = Publisher.publish(cluster.newPrefix(), study, PublishOptions.whole(Studies.THREADS));
            double sending = (double) run.elapsed().toMillis() / 1e3;
            String result = String.format("%,d MB in %.1f s", run.bytes() >> 20, sending);
            Measure.line("1,600 plants: publish, 192 passes", result, "");
        }
    }

    private static double seconds(Cluster cluster, int stages, int passes, int iterations) throws Exception {
        long start = System.nanoTime();
        Study study = Studies.given(160, stages, passes, iterations, Scheme.OUT_OF_SAMPLE);
        return Measure.since(start) + TransportBenchmark.publishSeconds(cluster, study);
    }
}
