package org.afluente.internal.benchmarks;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.afluente.consumer.Afluente;
import org.afluente.consumer.Run;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Connecting and opening a run that is alone, and one among many copies of its manifest and index. */
final class OpeningBenchmark {
    private static final int RUNS = 1000;

    private OpeningBenchmark() {}

    static void run(ClusterSettings alone, ClusterSettings crowded, String id, Child python) throws Exception {
        List<String> ids =
                new Random(2).longs(RUNS).mapToObj("%016x"::formatted).toList();
        copy(Topic.RUNS, alone, id, crowded, ids);
        copy(Topic.PARTS, alone, id, crowded, ids);
        try (Afluente afluente = Cluster.connect(crowded)) {
            Measure.require(afluente.runs().size() == RUNS, "the copies are not listed");
        }
        String middle = ids.get(RUNS / 2);
        Trial trial = new Trial(2, Duration.ofMinutes(1));
        add(
                trial,
                "Java",
                () -> seconds(alone, afluente -> afluente.open(id)),
                () -> seconds(crowded, afluente -> afluente.open(middle)),
                () -> seconds(crowded, Afluente::openNewest));
        String many = "open " + crowded.prefix();
        add(
                trial,
                "Python",
                () -> python.ask("open " + alone.prefix() + " " + id),
                () -> python.ask(many + " " + middle),
                () -> python.ask(many));
        trial.print();
        Cluster.erase(crowded);
    }

    private static void add(
            Trial trial, String language, Callable<Double> alone, Callable<Double> byId, Callable<Double> newest) {
        trial.figure(language + ", opening the only run", trial.add(alone), "s", Target.NONE)
                .figure(language + ", opening one run of 1,000 by id", trial.add(byId), "s", Target.atMost(0.5))
                .figure(language + ", opening the newest run of 1,000", trial.add(newest), "s", Target.atMost(0.5));
    }

    private static double seconds(ClusterSettings settings, Function<Afluente, Run> opening) {
        long start = System.nanoTime();
        try (Afluente afluente = Cluster.connect(settings);
                Run run = opening.apply(afluente)) {
            Measure.require(run.stageCount() > 0, "the run has no stages");
            return Measure.since(start);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The caller counts the runs.
    private static void copy(Topic<?, ?> topic, ClusterSettings from, String id, ClusterSettings to, List<String> ids) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        Cluster.readAll(from, topic, records::add);
        try (KafkaProducer<byte[], byte[]> producer = Cluster.producer(to, Map.of())) {
            for (String copy : ids) {
                for (ConsumerRecord<byte[], byte[]> record : records) {
                    byte[] key = new String(record.key(), StandardCharsets.ISO_8859_1)
                            .replace(id, copy)
                            .getBytes(StandardCharsets.ISO_8859_1);
                    producer.send(new ProducerRecord<>(to.name(topic), 0, key, record.value()));
                }
            }
        }
    }
}
