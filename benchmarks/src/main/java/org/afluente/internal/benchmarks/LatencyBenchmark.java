package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.InversionService;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** From sending the value that completes a stage until a committed reader has its vector. */
final class LatencyBenchmark {
    private static final int SCENARIOS = 4;

    private LatencyBenchmark() {}

    static void run() throws Exception {
        try (Cluster cluster = Cluster.forErasingTopics()) {
            ClusterSettings connection = cluster.newPrefix();
            Path state = cluster.newFolder();
            try (Feed feed = new Feed(connection, Feed.Shape.TRAJECTORY_TO_A_PARTITION, false);
                    InversionService service = InversionService.start(connection, state, Studies.THREADS);
                    KafkaConsumer<byte[], byte[]> reader =
                            Cluster.plainConsumer(connection, connection.name(Topic.INVERTED), "read_committed")) {
                service.awaitRunning();
                double[] millis = new double[SCENARIOS * Feed.STAGES];
                Random pauses = new Random(1);
                for (int sample = 0; sample < millis.length; sample++) {
                    // A random pause keeps the sends out of step with the commits.
                    millis[sample] =
                            stageMillis(feed, reader, sample / Feed.STAGES, sample % Feed.STAGES, pauses.nextInt(100));
                }
                Rounds warm = new Rounds(Arrays.copyOfRange(millis, Feed.STAGES / 2, millis.length));
                String work = "One live value until its vector, ";
                Row.figure(work + "median", warm.median(), "ms", Target.NONE).print();
                Row.figure(work + "99th percentile", warm.quantile(0.99), "ms", Target.atMost(100))
                        .print();
            }
        }
    }

    private static double stageMillis(
            Feed feed, KafkaConsumer<byte[], byte[]> reader, int scenario, int stage, int pauseMillis)
            throws InterruptedException {
        for (int hydro = 1; hydro < Feed.HYDROS; hydro++) {
            feed.send(scenario, hydro, stage, 1);
        }
        feed.flush();
        Thread.sleep(pauseMillis);
        long start = System.nanoTime();
        feed.send(scenario, 0, stage, 1);
        feed.flush();
        while (reader.poll(Duration.ofMillis(100)).isEmpty()) {
            Measure.require(Measure.since(start) < 60, "no vector came");
        }
        return 1e3 * Measure.since(start);
    }
}
