package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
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
    private static final int ROUNDS = 5;
    private static final int STATE_PARTITIONS = 4;
    private static final double QUIET_SECONDS = 2.5;
    private static final double PATIENCE_SECONDS = 120;

    private InversionBenchmark() {}

    static void run() throws Exception {
        try (Cluster cluster = new Cluster()) {
            ClusterSettings ours = cluster.newPrefix();
            ClusterSettings plain = cluster.newPrefix();
            String passed = plain.prefix() + ".passed";
            Cluster.create(plain, passed);
            try (Feed toOurs = new Feed(ours, true);
                    Feed toPlain = new Feed(plain, true);
                    InversionService service = InversionService.start(ours, cluster.newFolder(), Studies.THREADS);
                    KafkaStreams streams = passThrough(plain, passed, cluster.newFolder())) {
                streams.start();
                service.awaitRunning();
                List<Double> heap = new ArrayList<>();
                Callable<Double> invert = () -> {
                    double rate = rate(toOurs, ours, ours.name(Topic.INVERTED), Feed.STAGES);
                    heap.add(Measure.liveHeapMb());
                    return rate;
                };
                double[] rates =
                        Measure.inTurns(ROUNDS, List.of(invert, () -> rate(toPlain, plain, passed, Feed.HYDROS)));
                Measure.ratio("Inversion / pass-through topology", rates[0], rates[1], "series/s", ">= 0.5");
                // From the second round, when the buffers of both topologies have filled.
                String work = String.format(
                        "Live heap, %,d finished trajectories / %,d", (ROUNDS + 1) * SCENARIOS, 2 * SCENARIOS);
                Measure.ratio(work, heap.get(ROUNDS), heap.get(1), "MB", "about 1");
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

    private static double rate(Feed feed, ClusterSettings connection, String out, int recordsPerScenario)
            throws InterruptedException {
        int sent = feed.sendBacklog(SCENARIOS);
        return SCENARIOS * Feed.HYDROS / secondsUntil(connection, out, sent * recordsPerScenario);
    }

    /** Until the last commit. Offsets are watched, because a reader would take the topology's processor time. */
    private static double secondsUntil(ClusterSettings connection, String topic, int records)
            throws InterruptedException {
        long start = System.nanoTime();
        Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
        Cluster.partitions(connection, topic).forEach(partition -> ends.put(partition, OffsetSpec.latest()));
        try (TopicAdmin topics = TopicAdmin.open(connection)) {
            long committed = 0;
            double changed = 0;
            // Commit markers take offsets too, so the count alone could be reached early.
            while (committed < records || Measure.since(start) - changed < QUIET_SECONDS) {
                Thread.sleep(25);
                var answer = topics.admin().listOffsets(ends, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED));
                long now = topics.await(answer.all()).values().stream()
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
