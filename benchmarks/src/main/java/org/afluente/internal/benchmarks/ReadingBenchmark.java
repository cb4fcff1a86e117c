package org.afluente.internal.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToLongFunction;
import org.afluente.consumer.Afluente;
import org.afluente.consumer.Block;
import org.afluente.consumer.Forward;
import org.afluente.consumer.Phase;
import org.afluente.consumer.Run;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/**
 * Reading Brazil's run as solvers do, beside a plain consumer that discards the bytes. Each round opens the run anew,
 * untimed, and what it reads is checked against the same study drawn without Kafka.
 */
final class ReadingBenchmark {
    private static final int ROUNDS = 9;
    private static final int WORKERS = 64;
    private static final int LOOKUPS = 200;

    private final ClusterSettings settings;
    private final String id;
    private final long vectors;
    private final Random random = new Random(1);

    /** The last slot's noise by iteration, scenario and stage. */
    private final double[][][] expected;

    ReadingBenchmark(ClusterSettings settings, Study study) {
        this.settings = settings;
        id = study.description().id();
        vectors = study.description().forwardCount();
        var sizes = study.description().settings();
        int stages = study.description().stages().size();
        expected = new double[sizes.iterations() + 1][sizes.forwardPasses()][stages];
        expected[0] = new double[sizes.simulationScenarios()][stages];
        new OfflineRun(study, Studies.THREADS)
                .forward(vector -> expected[vector.iteration][vector.scenario][vector.stage] = last(vector.noise));
    }

    static void run() throws Exception {
        Optional<Path> brazil = Measure.brazil();
        if (brazil.isEmpty()) {
            return;
        }
        Study study = Fit.study(CaseReader.read(brazil.get(), Map.of()), RunOptions.NONE, Studies.THREADS);
        try (Cluster cluster = Cluster.forErasingTopics()) {
            ClusterSettings settings = cluster.newPrefix();
            String kafka = settings.bootstrapServers();
            String registry = settings.registryUrls().get(0);
            Measure.command(
                    Map.of(),
                    "./afluente",
                    "run",
                    brazil.get().toString(),
                    "--bootstrap-server=" + kafka,
                    "--schema-registry=" + registry,
                    "--prefix=" + settings.prefix(),
                    "--data-dir=" + cluster.newFolder());
            new ReadingBenchmark(settings, study).measure();
            OpeningBenchmark.run(
                    settings, cluster.newPrefix(), study.description().id());
            python(kafka, registry, settings.prefix(), study.description().id());
        }
    }

    void measure() throws Exception {
        Rounds[] rates = Measure.inTurns(
                ROUNDS,
                List.of(
                        () -> plain("read_committed"),
                        () -> rate(run -> share(run, 0, 1)),
                        () -> rate(this::byVector),
                        () -> rate(run -> share(run, random.nextInt(WORKERS), WORKERS)),
                        () -> rate(this::atRandom),
                        () -> plain("read_uncommitted")));
        Lines.ratio("Java, whole run in blocks / plain consumer", rates[1], rates[0], "records/s", ">= 0.8");
        Lines.ratio("Java, whole run by vector / plain consumer", rates[2], rates[0], "records/s", ">= 0.8");
        Lines.ratio("Java, one share of " + WORKERS + " / plain consumer", rates[3], rates[0], "records/s", ">= 0.05");
        Lines.figure("Java, one vector at random", rates[4], "vectors/s", ">= 750");
        Lines.figure("Java, ceiling: an uncommitted reader", rates[5], "records/s", "");
    }

    private double plain(String isolation) {
        String topic = settings.name(Topic.FORWARD);
        try (KafkaConsumer<byte[], byte[]> consumer = Cluster.plainConsumer(settings, topic, isolation)) {
            consumer.assignment().forEach(consumer::position); // Connects.
            return Cluster.discardRate(consumer, vectors, System.nanoTime());
        }
    }

    private double rate(ToLongFunction<Run> reading) {
        try (Afluente afluente = Cluster.connect(settings);
                Run run = afluente.open(id)) {
            long start = System.nanoTime();
            return (double) reading.applyAsLong(run) / Measure.since(start);
        }
    }

    private long share(Run run, int rank, int ranks) {
        long read = 0;
        for (Block block : run.blocks(rank, ranks)) {
            for (int row = 0; row < block.scenarios().length; row++) {
                for (int stage = 0; stage < run.stageCount(); stage++, read++) {
                    check(block.iteration(), block.scenarios()[row], stage, block.noise()[row][stage]);
                }
            }
        }
        long passes = 0;
        for (double[][] iteration : expected) {
            passes += (rank + 1) * iteration.length / ranks - rank * iteration.length / ranks;
        }
        Measure.require(read == passes * run.stageCount(), "rank " + rank + " read " + read + " vectors");
        return read;
    }

    private long byVector(Run run) {
        long read = 0;
        for (Forward vector : run.forward()) {
            check(vector.iteration(), vector.scenario(), vector.stage(), vector.noise());
            read++;
        }
        Measure.require(read == vectors, "the loop read " + read + " vectors");
        return read;
    }

    private long atRandom(Run run) {
        for (int lookup = 0; lookup < LOOKUPS; lookup++) {
            int iteration = 1 + random.nextInt(expected.length - 1);
            int scenario = random.nextInt(expected[iteration].length);
            int stage = random.nextInt(run.stageCount());
            check(
                    iteration,
                    scenario,
                    stage,
                    run.forward(Phase.TRAINING, iteration, scenario, stage).noise());
        }
        return LOOKUPS;
    }

    private void check(int iteration, int scenario, int stage, double[] noise) {
        Measure.require(last(noise) == expected[iteration][scenario][stage], "a vector was read wrongly");
    }

    private static double last(double[] noise) {
        return noise[noise.length - 1];
    }

    private static void python(String kafka, String registry, String prefix, String run)
            throws IOException, InterruptedException {
        String python = System.getProperty("afluente.consumer.python");
        String script = "benchmarks/baselines/python_reading.py";
        Process process = new ProcessBuilder(python, script, kafka, registry, prefix, run)
                .inheritIO()
                .start();
        Measure.require(process.waitFor() == 0, script + " failed");
    }
}
