package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.util.List;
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

/** The topology on a backlog, beside one that only repartitions the same records. */
record InversionBenchmark(Feed.Shape shape, int scenarios) {
    private static final int ROUNDS = 5;
    private static final int STATE_PARTITIONS = 4;

    static void run() throws Exception {
        new InversionBenchmark(Feed.Shape.TRAJECTORY_TO_A_PARTITION, 2_000).measure("Inversion", "series/s", ">= 0.6");
        new InversionBenchmark(Feed.Shape.SERIES_BY_KEY, 2_000)
                .measure("Inversion, hashed by key", "series/s", ">= 0.5");
        new InversionBenchmark(Feed.Shape.SINGLE_VALUES_BY_KEY, 16).measure("Inversion, single values", "values/s", "");
    }

    private void measure(String work, String unit, String target) throws Exception {
        try (Cluster cluster = Cluster.forErasingTopics()) {
            ClusterSettings ours = cluster.newPrefix();
            ClusterSettings plain = cluster.newPrefix();
            String passed = plain.prefix() + ".passed";
            Cluster.create(plain, passed);
            try (Feed toOurs = new Feed(ours, shape, true);
                    Feed toPlain = new Feed(plain, shape, true);
                    InversionService service = InversionService.start(ours, cluster.newFolder(), Studies.THREADS);
                    KafkaStreams streams = passThrough(plain, passed, cluster.newFolder())) {
                streams.start();
                service.awaitRunning();
                Rounds[] rates = Measure.inTurns(
                        ROUNDS,
                        List.of(
                                () -> rate(toOurs, ours, ours.name(Topic.INVERTED), Feed.STAGES),
                                () -> rate(toPlain, plain, passed, shape.recordsPerScenario())));
                Lines.ratio(work + " / pass-through topology", rates[0], rates[1], unit, target);
            }
        }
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
        return scenarios
                * shape.recordsPerScenario()
                / Cluster.secondsUntil(connection, out, sent * resultsPerScenario);
    }
}
