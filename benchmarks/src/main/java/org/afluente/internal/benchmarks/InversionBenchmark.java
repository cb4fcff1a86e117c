package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.streams.StreamsSettings;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;

/** The topology on a backlog of one shape, beside one that only repartitions the same records. */
final class InversionBenchmark implements AutoCloseable {
    private static final int STATE_PARTITIONS = 4;

    private final Feed.Shape shape;
    private final int scenarios;
    private final ClusterSettings ours;
    private final ClusterSettings plain;
    private final String passed;
    private final Feed toOurs;
    private final Feed toPlain;
    private final InversionService service;
    private final KafkaStreams streams;

    private InversionBenchmark(Cluster cluster, Feed.Shape shape, int scenarios) throws InterruptedException {
        this.shape = shape;
        this.scenarios = scenarios;
        ours = cluster.newPrefix();
        plain = cluster.newPrefix();
        passed = plain.prefix() + ".passed";
        Cluster.create(plain, passed);
        toOurs = new Feed(ours, shape, true);
        toPlain = new Feed(plain, shape, true);
        service = InversionService.start(ours, cluster.newFolder(), Studies.THREADS);
        streams = passThrough(plain, passed, cluster.newFolder());
        streams.start();
        service.awaitRunning();
    }

    /** The shapes share their code, so they share one trial: else the last would be the warmest. */
    static void run() throws Exception {
        try (Cluster cluster = Cluster.forErasingTopics();
                InversionBenchmark whole =
                        new InversionBenchmark(cluster, Feed.Shape.TRAJECTORY_TO_A_PARTITION, 2_000);
                InversionBenchmark hashed = new InversionBenchmark(cluster, Feed.Shape.SERIES_BY_KEY, 2_000);
                InversionBenchmark single = new InversionBenchmark(cluster, Feed.Shape.SINGLE_VALUES_BY_KEY, 16)) {
            Trial trial = new Trial(2, Duration.ofMinutes(5));
            whole.join(trial, "Inversion", "series/s", 0.6);
            hashed.join(trial, "Inversion, hashed by key", "series/s", 0.5);
            single.join(trial, "Inversion, single values", "values/s", 0.5);
            trial.print();
        }
    }

    private void join(Trial trial, String work, String unit, double least) {
        trial.ratio(
                work + " / pass-through topology",
                trial.add(() -> rate(toOurs, ours, ours.name(Topic.INVERTED), Feed.STAGES)),
                trial.add(() -> rate(toPlain, plain, passed, shape.recordsPerScenario())),
                unit,
                Target.atLeast(least));
    }

    private static KafkaStreams passThrough(ClusterSettings connection, String out, Path state) {
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(connection.name(Topic.OBSERVATIONS), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                .repartition(Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray())
                        .withNumberOfPartitions(STATE_PARTITIONS))
                .to(out, Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        return new KafkaStreams(builder.build(), StreamsSettings.of(connection, state, "plain", Studies.THREADS));
    }

    private double rate(Feed feed, ClusterSettings connection, String out, int resultsPerScenario)
            throws InterruptedException {
        int sent = feed.sendBacklog(scenarios);
        double seconds = Cluster.secondsUntil(connection, out, sent * resultsPerScenario);
        // A round writes gigabytes, which would fill the disk.
        Cluster.empty(connection, connection.name(Topic.OBSERVATIONS), out);
        return scenarios * shape.recordsPerScenario() / seconds;
    }

    @Override
    public void close() {
        streams.close();
        service.close();
        toPlain.close();
        toOurs.close();
    }
}
