package org.afluente.internal.benchmarks;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.afluente.consumer.Afluente;
import org.afluente.internal.embedded.EmbeddedCluster;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The embedded broker in a process of its own, so that its heap is not counted as the client's. */
public final class Cluster implements AutoCloseable {
    private final Scratch folder = new Scratch();
    private final Process broker;
    private final String[] addresses;
    private int prefixes;

    Cluster() throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        broker = new ProcessBuilder(
                        java,
                        "-Xmx1g",
                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Cluster.class.getName(),
                        folder.next().toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        addresses = Objects.requireNonNull(
                        broker.inputReader(StandardCharsets.UTF_8).readLine(), "the broker did not start")
                .split(" ");
    }

    /** Serves until standard input ends, which it also does when the benchmark dies. */
    public static void main(String[] args) throws IOException {
        try (EmbeddedCluster cluster = EmbeddedCluster.start(Path.of(args[0]))) {
            System.out.println(cluster.bootstrapServers() + " " + cluster.registryUrl());
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }

    /** With its topics in place, as they are in steady state. */
    ClusterSettings newPrefix() {
        ClusterSettings connection = ClusterSettings.of(addresses[0], addresses[1], Map.of(), "bench" + ++prefixes);
        try (TopicAdmin topics = TopicAdmin.open(connection)) {
            topics.ensure(Topic.ALL);
        }
        return connection;
    }

    Path newFolder() {
        return folder.next();
    }

    static Afluente connect(ClusterSettings connection) {
        return Afluente.connect(Map.of(
                "bootstrap.servers",
                connection.bootstrapServers(),
                "schema.registry.url",
                connection.registryUrls(),
                Afluente.PREFIX,
                connection.prefix()));
    }

    static void create(ClusterSettings connection, String topic) {
        try (TopicAdmin topics = TopicAdmin.open(connection)) {
            topics.await(topics.admin()
                    .createTopics(List.of(new NewTopic(topic, connection.partitions(), (short) 1)))
                    .all());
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

    /** Tuned for throughput alone: no transactions, no idempotence, no compression, unless overridden. */
    static KafkaProducer<byte[], byte[]> producer(ClusterSettings connection, Map<String, ?> overrides) {
        Map<String, Object> settings = connection.clientProperties(Map.of(
                "acks",
                "1",
                "enable.idempotence",
                false,
                "batch.size",
                480 << 10,
                "linger.ms",
                50,
                "buffer.memory",
                64 << 20,
                "max.request.size",
                8 << 20,
                "send.buffer.bytes",
                -1));
        settings.putAll(overrides);
        return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    static KafkaConsumer<byte[], byte[]> plainConsumer(ClusterSettings connection, String topic, String isolation) {
        Map<String, Object> settings = connection.clientProperties(Map.of(
                "isolation.level",
                isolation,
                "max.poll.records",
                10_000,
                "receive.buffer.bytes",
                -1,
                "auto.offset.reset",
                "earliest"));
        KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        consumer.assign(partitions(connection, topic));
        return consumer;
    }

    static List<TopicPartition> partitions(ClusterSettings connection, String topic) {
        return IntStream.range(0, connection.partitions())
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList();
    }

    @Override
    public void close() throws IOException {
        broker.getOutputStream().close();
        broker.onExit().join();
        folder.close();
    }
}
