package org.afluente.internal.benchmarks;

import static java.util.Map.entry;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.consumer.Afluente;
import org.afluente.internal.embedded.EmbeddedCluster;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The embedded broker in a process of its own, so that its heap is not counted as the client's. */
public final class Cluster implements AutoCloseable {
    private static final double QUIET_SECONDS = 2.5;
    private static final double PATIENCE_SECONDS = 120;

    private final Scratch folder = new Scratch();
    final Path data = folder.next();
    private final Child broker = Child.jvm(List.of(), Cluster.class, data.toString());
    private final String[] addresses = broker.answer().split(" ");
    private int prefixes;

    private Cluster() throws IOException {}

    /** As users have it. Kafka's delay before it closes a deleted segment protects the reads and flushes under way. */
    static Cluster forDeletingRuns() throws IOException {
        return new Cluster();
    }

    static Cluster forErasingTopics() throws IOException {
        Cluster cluster = new Cluster();
        // Otherwise an erased round stays for a minute, and writing it back to the disk slows whoever comes next.
        var atOnce = new AlterConfigOp(new ConfigEntry("log.segment.delete.delay.ms", "0"), AlterConfigOp.OpType.SET);
        try (TopicAdmin topics = TopicAdmin.open(cluster.settings("none"))) {
            topics.await(topics.admin()
                    .incrementalAlterConfigs(
                            Map.of(new ConfigResource(ConfigResource.Type.BROKER, ""), List.of(atOnce)))
                    .all());
        }
        return cluster;
    }

    /** Serves until standard input ends. */
    public static void main(String[] args) throws IOException {
        try (EmbeddedCluster cluster = EmbeddedCluster.start(Path.of(args[0]))) {
            System.out.println(cluster.bootstrapServers() + " " + cluster.registryUrl());
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }

    /** With its topics in place, as they are in steady state. */
    ClusterSettings newPrefix() {
        ClusterSettings connection = settings("bench" + ++prefixes);
        try (TopicAdmin topics = TopicAdmin.open(connection)) {
            topics.ensure(Topic.ALL);
        }
        return connection;
    }

    private ClusterSettings settings(String prefix) {
        return ClusterSettings.of(addresses[0], addresses[1], Map.of(), prefix);
    }

    Path newFolder() {
        return folder.next();
    }

    static Afluente connect(ClusterSettings connection) {
        return Afluente.connect(Map.ofEntries(
                entry("bootstrap.servers", connection.bootstrapServers()),
                entry("schema.registry.url", connection.registryUrls()),
                entry(Afluente.PREFIX, connection.prefix())));
    }

    static void create(ClusterSettings connection, String topic) {
        try (TopicAdmin topics = TopicAdmin.open(connection)) {
            topics.create(new NewTopic(topic, connection.partitions(), (short) 1));
        }
    }

    /** Frees the disk, and spares the next round the writing back of this one's pages. */
    static void erase(ClusterSettings connection) {
        try (TopicAdmin topics = TopicAdmin.open(connection)) {
            Set<String> all = topics.await(topics.admin().listTopics().names());
            topics.await(topics.admin()
                    .deleteTopics(all.stream()
                            .filter(name -> name.startsWith(connection.prefix() + "."))
                            .toList())
                    .all());
        }
    }

    /** Deletes the records that these topics have now. Their offsets go on from where they are. */
    static void empty(ClusterSettings connection, String... names) {
        try (TopicAdmin topics = TopicAdmin.open(connection)) {
            Map<TopicPartition, RecordsToDelete> all = Stream.of(names)
                    .flatMap(name -> partitions(name, connection.partitions()).stream())
                    .collect(Collectors.toMap(each -> each, each -> RecordsToDelete.beforeOffset(-1)));
            topics.await(topics.admin().deleteRecords(all).all());
        }
    }

    /** Tuned for throughput alone: no transactions, no idempotence, no compression, unless overridden. */
    static KafkaProducer<byte[], byte[]> producer(ClusterSettings connection, Map<String, ?> overrides) {
        Map<String, Object> settings = connection.clientProperties(Map.ofEntries(
                entry("acks", "1"),
                entry("enable.idempotence", false),
                entry("batch.size", 480 << 10),
                entry("linger.ms", 50),
                entry("buffer.memory", 64 << 20),
                entry("max.request.size", 8 << 20),
                entry("send.buffer.bytes", -1)));
        settings.putAll(overrides);
        return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** The same, with the guarantees that Afluente's publisher gives. */
    static KafkaProducer<byte[], byte[]> transactionalProducer(ClusterSettings connection) {
        Map<String, ?> guarantees = Map.ofEntries(
                entry("transactional.id", connection.prefix()),
                entry("acks", "all"),
                entry("enable.idempotence", true),
                entry("retry.backoff.ms", 10));
        KafkaProducer<byte[], byte[]> producer = producer(connection, guarantees);
        producer.initTransactions();
        return producer;
    }

    static KafkaConsumer<byte[], byte[]> plainConsumer(ClusterSettings connection, String topic, String isolation) {
        Map<String, Object> settings = connection.clientProperties(Map.ofEntries(
                entry("isolation.level", isolation),
                entry("max.poll.records", 10_000),
                entry("receive.buffer.bytes", -1),
                entry("auto.offset.reset", "earliest")));
        KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        consumer.assign(partitions(topic, connection.partitions()));
        return consumer;
    }

    /** Every committed record that the topic has now. */
    static void readAll(ClusterSettings connection, Topic<?, ?> topic, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        String name = connection.name(topic);
        try (KafkaConsumer<byte[], byte[]> consumer = plainConsumer(connection, name, "read_committed")) {
            consumer.assign(partitions(name, consumer.partitionsFor(name).size()));
            consumer.endOffsets(consumer.assignment()).forEach((partition, end) -> {
                while (consumer.position(partition) < end) {
                    consumer.poll(Duration.ofMillis(100)).forEach(each);
                }
            });
        }
    }

    /** Reads and discards this many records, and returns how many that makes a second since {@code startNanos}. */
    static double discardRate(KafkaConsumer<?, ?> consumer, long records, long startNanos) {
        for (long seen = 0; seen < records; ) {
            seen += consumer.poll(Duration.ofSeconds(1)).count();
        }
        return (double) records / Measure.since(startNanos);
    }

    /**
     * Until the last commit that brings the topic to this many records.
     * Offsets are watched, because a reader would take the topology's processor time.
     */
    static double secondsUntil(ClusterSettings connection, String topic, int records) throws InterruptedException {
        long start = System.nanoTime();
        Map<TopicPartition, OffsetSpec> ends = ends(topic, connection.partitions());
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

    private static List<TopicPartition> partitions(String topic, int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> new TopicPartition(topic, number))
                .toList();
    }

    private static Map<TopicPartition, OffsetSpec> ends(String topic, int count) {
        return partitions(topic, count).stream().collect(Collectors.toMap(each -> each, each -> OffsetSpec.latest()));
    }

    @Override
    public void close() throws IOException {
        broker.close();
        folder.close();
    }
}
