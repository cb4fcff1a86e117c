package org.afluente.internal.benchmarks;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.InversionService;

/** Whether finished trajectories leave anything in the heap of a JVM that runs the topology and nothing else. */
public final class HeapBenchmark {
    private static final int SCENARIOS = 2_000;

    private HeapBenchmark() {}

    static void run() throws Exception {
        try (Cluster cluster = Cluster.forErasingTopics()) {
            ClusterSettings settings = cluster.newPrefix();
            try (Feed feed = new Feed(settings, Feed.Shape.TRAJECTORY_TO_A_PARTITION, true);
                    Child topology = Child.jvm(
                            List.of(),
                            HeapBenchmark.class,
                            settings.bootstrapServers(),
                            settings.registryUrls().get(0),
                            settings.prefix(),
                            cluster.newFolder().toString())) {
                double[] heap = new double[6];
                for (int round = 0; round < heap.length; round++) {
                    int sent = feed.sendBacklog(SCENARIOS);
                    Cluster.secondsUntil(settings, settings.name(Topic.INVERTED), sent * Feed.STAGES);
                    heap[round] = topology.ask("");
                }
                String work = String.format(
                        "Live heap, %,d finished trajectories / %,d", heap.length * SCENARIOS, 2 * SCENARIOS);
                Row.once(work, heap[heap.length - 1], heap[1], "MB").print();
                System.out.printf(
                        "    After each %,d: %s MB%n",
                        SCENARIOS, Arrays.stream(heap).mapToObj(Math::round).toList());
            }
        }
    }

    /** Runs the topology, and answers each line of input with the megabytes that survive a full collection. */
    public static void main(String[] args) throws Exception {
        ClusterSettings settings = ClusterSettings.of(args[0], args[1], Map.of(), args[2]);
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        try (InversionService service = InversionService.start(settings, Path.of(args[3]), Studies.THREADS)) {
            while (input.readLine() != null) {
                service.requireHealthy();
                System.out.println(Measure.liveHeapMb());
            }
        }
    }
}
