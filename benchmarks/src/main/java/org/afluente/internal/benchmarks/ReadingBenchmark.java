package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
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
    private static final String UNIT = "records/s";
    private static final int WORKERS = 64;
    private static final int LOOKUPS = 200;

    /** Python's plain consumer is given the queue size that suits it best. */
    private static final List<Integer> QUEUES_MB = List.of(8, 64, 1024);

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
            String id = study.description().id();
            String interpreter = System.getProperty("afluente.consumer.python");
            try (Child python = new Child(List.of(
                    interpreter, "benchmarks/baselines/python_reading.py", kafka, registry, settings.prefix(), id))) {
                measure(python);
                OpeningBenchmark.run(settings, cluster.newPrefix(), id, python);
            }
        }
    }

    private void measure() throws Exception {
        Trial trial = new Trial();
        Supplier<Rounds> plain = trial.add(() -> plain("read_committed"));
        Supplier<Rounds> share = trial.add(() -> rate(run -> share(run, random.nextInt(WORKERS), WORKERS)));
        trial.ratio(
                        "Java, whole run in blocks / plain consumer",
                        trial.add(() -> rate(run -> share(run, 0, 1))),
                        plain,
                        UNIT,
                        Target.atLeast(0.8))
                .ratio(
                        "Java, whole run by vector / plain consumer",
                        trial.add(() -> rate(this::byVector)),
                        plain,
                        UNIT,
                        Target.atLeast(0.7))
                .ratio("Java, one share of " + WORKERS + " / plain consumer", share, plain, UNIT, Target.atLeast(0.05))
                .figure(
                        "Java, one vector at random",
                        trial.add(() -> rate(this::atRandom)),
                        "vectors/s",
                        Target.atLeast(750))
                .figure(
                        "Java, ceiling: an uncommitted reader",
                        trial.add(() -> plain("read_uncommitted")),
                        UNIT,
                        Target.NONE)
                .print();
    }

    private static void measure(Child python) throws Exception {
        Trial trial = new Trial();
        Supplier<Rounds> plain = bestPlain(trial, python, "read_committed");
        trial.ratio(
                        "Python, whole run in blocks / plain consumer",
                        trial.add(() -> python.ask("share 1")),
                        plain,
                        UNIT,
                        Target.atLeast(0.4))
                .ratio(
                        "Python, whole run by vector / plain consumer",
                        trial.add(() -> python.ask("vectors")),
                        plain,
                        UNIT,
                        Target.atLeast(0.25))
                .ratio(
                        "Python, one share of " + WORKERS + " / plain consumer",
                        trial.add(() -> python.ask("share " + WORKERS)),
                        plain,
                        UNIT,
                        Target.atLeast(0.05))
                .figure(
                        "Python, one vector at random",
                        trial.add(() -> python.ask("random " + LOOKUPS)),
                        "vectors/s",
                        Target.atLeast(140))
                .figure(
                        "Python, ceiling: an uncommitted reader",
                        bestPlain(trial, python, "read_uncommitted"),
                        UNIT,
                        Target.NONE)
                .print();
    }

    private static Supplier<Rounds> bestPlain(Trial trial, Child python, String isolation) {
        List<Supplier<Rounds>> byQueue = QUEUES_MB.stream()
                .map(size -> trial.add(() -> python.ask("plain " + isolation + " " + size)))
                .toList();
        return () -> byQueue.stream()
                .map(Supplier::get)
                .max(Comparator.comparingDouble(rounds -> rounds.median().value()))
                .orElseThrow();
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
}
