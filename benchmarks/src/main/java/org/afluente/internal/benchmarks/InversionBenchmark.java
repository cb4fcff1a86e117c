package org.afluente.internal.benchmarks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.schemas.Connection;
import org.afluente.internal.schemas.Topic;
import org.afluente.internal.schemas.Topics;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.streams.StreamsSettings;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;

/** The topology on a backlog of whole series, beside one that only repartitions the same records. */
final class InversionBenchmark {
    private static final int SCENARIOS = 2_000;
    private static final int STATE_PARTITIONS = 4;
    private static final double QUIET_SECONDS = 1;
    private static final double PATIENCE_SECONDS = 120;

    private InversionBenchmark() {}

    static void run() throws Exception {
        try (Cluster cluster = new Cluster()) {
            double[] rates = Measure.inTurns(3, List.of(() -> invert(cluster), () -> passThrough(cluster)));
            Measure.ratio("Inversion / pass-through topology", rates[0], rates[1], "series/s", ">= 0.5");
            heap(cluster);
        }
    }

    private static double invert(Cluster cluster) throws InterruptedException {
        Connection connection = backlog(cluster);
        try (InversionService service = InversionService.start(connection, cluster.newFolder(), Studies.THREADS)) {
            service.awaitRunning();
            return SCENARIOS
                    * Feed.HYDROS
                    / secondsUntil(connection, connection.name(Topic.INVERTED), SCENARIOS * Feed.STAGES);
        } finally {
            Cluster.erase(connection);
        }
    }

    private static double passThrough(Cluster cluster) throws InterruptedException {
        Connection connection = backlog(cluster);
        String out = connection.prefix() + ".passed";
        Cluster.create(connection, out);
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(connection.name(Topic.OBSERVATIONS), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                .repartition(Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray())
                        .withNumberOfPartitions(STATE_PARTITIONS))
                .to(out, Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        try (KafkaStreams streams = new KafkaStreams(
                builder.build(), StreamsSettings.of(connection, cluster.newFolder(), "plain", Studies.THREADS))) {
            streams.start();
            while (streams.state() == KafkaStreams.State.REBALANCING) {
                Thread.sleep(50);
            }
            return SCENARIOS * Feed.HYDROS / secondsUntil(connection, out, SCENARIOS * Feed.HYDROS);
        } finally {
            Cluster.erase(connection);
        }
    }

    private static void heap(Cluster cluster) throws InterruptedException {
        Connection connection = cluster.newPrefix();
        int tenth = SCENARIOS / 10;
        try (Feed feed = new Feed(connection);
                InversionService service = InversionService.start(connection, cluster.newFolder(), Studies.THREADS)) {
            service.awaitRunning();
            double[] heap = new double[2];
            // Buffers and caches fill on the first backlog; the second shows what finished trajectories leave behind.
            for (int round = 0; round < heap.length; round++) {
                int first = round == 0 ? 0 : 2 * tenth;
                int last = round == 0 ? 2 * tenth : 2 * SCENARIOS;
                feed.sendSeries(first, last - first);
                secondsUntil(connection, connection.name(Topic.INVERTED), last * Feed.STAGES);
                heap[round] = Measure.liveHeapMb();
            }
            Measure.ratio("Live heap, 4,000 finished trajectories / 400", heap[1], heap[0], "MB", "about 1");
        }
    }

    private static Connection backlog(Cluster cluster) {
        Connection connection = cluster.newPrefix();
        try (Feed feed = new Feed(connection)) {
            feed.sendSeries(0, SCENARIOS);
        }
        return connection;
    }

    /** Until the last commit. Offsets are watched, because a reader would take the topology's processor time. */
    private static double secondsUntil(Connection connection, String topic, int records) throws InterruptedException {
        long start = System.nanoTime();
        Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
        Cluster.partitions(connection, topic).forEach(partition -> ends.put(partition, OffsetSpec.latest()));
        try (Topics topics = Topics.open(connection)) {
            long committed = 0;
            double changed = 0;
            // Commit markers take offsets too, so the count alone could be reached early.
            while (committed < records || Measure.since(start) - changed < QUIET_SECONDS) {
                Thread.sleep(25);
                long now = topics
                        .await(topics.admin()
                                .listOffsets(ends, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                                .all())
                        .values()
                        .stream()
                        .mapToLong(ListOffsetsResultInfo::offset)
                        .sum();
                changed = now == committed ? changed : Measure.since(start);
                committed = now;
                Measure.require(Measure.since(start) - changed < PATIENCE_SECONDS, topic + " stopped growing");
            }
            return changed;
        }
    }
}
