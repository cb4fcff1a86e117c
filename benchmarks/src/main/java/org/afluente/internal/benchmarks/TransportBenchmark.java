package org.afluente.internal.benchmarks;

import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.afluente.consumer.Afluente;
import org.afluente.consumer.Forward;
import org.afluente.consumer.Run;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Published;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.study.Study;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Publishing and reading a large run, beside plain Kafka clients that move the same bytes as safely. */
final class TransportBenchmark {
    private static final String UNIT = "records/s";
    private static final int KEY_BYTES = 35;

    private TransportBenchmark() {}

    static void run() throws Exception {
        Study picked = Studies.given(160, 120, 192, 50, Scheme.IN_SAMPLE);
        Study drawn = Studies.given(160, 120, 192, 50, Scheme.OUT_OF_SAMPLE);
        try (Cluster cluster = Cluster.forErasingTopics()) {
            ClusterSettings kept = cluster.newPrefix();
            Published run = Publisher.publish(kept, drawn, PublishOptions.whole(Studies.THREADS));
            long vectors = drawn.description().forwardCount();
            Trial reading = new Trial();
            reading.ratio(
                            "consumer / plain consumer",
                            reading.add(() -> read(kept, run.run(), vectors)),
                            reading.add(() -> readPlainly(kept, vectors, "read_committed")),
                            UNIT,
                            Target.atLeast(0.7))
                    .figure(
                            "Ceiling: an uncommitted reader",
                            reading.add(() -> readPlainly(kept, vectors, "read_uncommitted")),
                            UNIT,
                            Target.NONE)
                    .print();
            Cluster.erase(kept);

            double records = (double) run.records();
            Trial writing = new Trial(1, Duration.ofMinutes(3));
            Supplier<Rounds> inSample = writing.add(() -> records / publishSeconds(cluster, picked));
            Supplier<Rounds> plain = writing.add(() -> sendPlainly(cluster.newPrefix(), run, true));
            Supplier<Rounds> fresh = writing.add(() -> records / publishSeconds(cluster, drawn));
            Supplier<Rounds> drawing = writing.add(() -> NoiseBenchmark.rate(drawn, Studies.THREADS));
            Supplier<Rounds> drawAndSend = () -> drawing.get()
                    .with(plain.get(), (draws, sends) -> records / ((double) vectors / draws + records / sends));
            writing.ratio("publish, in sample / plain producer", inSample, plain, UNIT, Target.atLeast(0.8))
                    .ratio("publish, out of sample / plain producer", fresh, plain, UNIT, Target.NONE)
                    .ratio(
                            "publish, out of sample / drawing plus that producer",
                            fresh,
                            drawAndSend,
                            UNIT,
                            Target.atLeast(0.85))
                    .figure(
                            "Ceiling: a producer with acks=1, no transaction",
                            writing.add(() -> sendPlainly(cluster.newPrefix(), run, false)),
                            UNIT,
                            Target.NONE)
                    .print();
        }
    }

    /** The whole of it: schemas, model, tree, forward noise and manifest. */
    static double publishSeconds(Cluster cluster, Study study) throws Exception {
        ClusterSettings settings = cluster.newPrefix();
        double seconds =
                Measure.seconds(() -> Publisher.publish(settings, study, PublishOptions.whole(Studies.THREADS)));
        Cluster.erase(settings);
        return seconds;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback counts what arrived.
    private static double sendPlainly(ClusterSettings settings, Published like, boolean transactional)
            throws Exception {
        String topic = settings.prefix() + ".plain";
        Cluster.create(settings, topic);
        byte[] key = new byte[KEY_BYTES];
        byte[] value = new byte[(int) (like.bytes() / like.records()) - KEY_BYTES];
        new Random(1).nextBytes(value);
        AtomicLong failed = new AtomicLong();
        Callback countFailure = (metadata, error) -> {
            if (error != null) {
                failed.incrementAndGet();
            }
        };
        double seconds = Measure.seconds(() -> {
            try (KafkaProducer<byte[], byte[]> producer =
                    transactional ? Cluster.transactionalProducer(settings) : Cluster.producer(settings, Map.of())) {
                if (transactional) {
                    producer.beginTransaction();
                }
                for (int record = 0; record < like.records(); record++) {
                    producer.send(
                            new ProducerRecord<>(topic, record % settings.partitions(), key, value), countFailure);
                }
                if (transactional) {
                    producer.commitTransaction();
                }
            }
        });
        Measure.require(failed.get() == 0, "the plain producer lost records");
        Cluster.erase(settings);
        return (double) like.records() / seconds;
    }

    private static double read(ClusterSettings settings, String id, long expected) {
        long start = System.nanoTime();
        long values = 0;
        try (Afluente afluente = Cluster.connect(settings);
                Run run = afluente.open(id)) {
            for (Forward forward : run.forward()) {
                values += forward.noise().length;
            }
        }
        Measure.require(values == 160 * expected, "the consumer read " + values + " values");
        return (double) expected / Measure.since(start);
    }

    private static double readPlainly(ClusterSettings settings, long expected, String isolation) {
        long start = System.nanoTime();
        try (KafkaConsumer<byte[], byte[]> consumer =
                Cluster.plainConsumer(settings, settings.name(Topic.FORWARD), isolation)) {
            return Cluster.discardRate(consumer, expected, start);
        }
    }
}
