package org.afluente.internal.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservationValue;
import org.afluente.avro.RunKey;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Another program on a real cluster: no transactions, and a partition at random for each record. */
final class Stranger implements AutoCloseable {
    private final ClusterSettings connection;
    private final TopicCodecs wire;
    private final KafkaProducer<byte[], byte[]> producer;
    private final Map<Topic<?, ?>, KafkaConsumer<byte[], byte[]>> readers = new HashMap<>();
    private final Random random = new Random(4);

    record Received<K, V>(K key, V value, int partition) {}

    Stranger(ClusterSettings connection) {
        this.connection = connection;
        try (TopicAdmin topics = TopicAdmin.open(connection)) {
            topics.ensure(Topic.ALL);
        }
        wire = new TopicCodecs(connection);
        producer = new KafkaProducer<>(
                connection.clientProperties(Map.of()), new ByteArraySerializer(), new ByteArraySerializer());
    }

    void publish(Basin basin) {
        send(Topic.RUNS, new RunKey(basin.run()), basin.manifest());
        basin.models().forEach((key, value) -> send(Topic.MODELS, key, value));
    }

    /** Learns every schema id. */
    void prepare() {
        Topic.ALL.forEach(wire::register);
    }

    void observe(ObservationKey key, int firstStage, double... values) {
        send(Topic.OBSERVATIONS, key, new ObservationValue(firstStage, Doubles.of(values)));
    }

    <K extends SpecificRecord, V extends SpecificRecord> void send(Topic<K, V> topic, K key, V value) {
        sendBytes(
                topic,
                random.nextInt(producer.partitionsFor(connection.name(topic)).size()),
                wire.keys(topic).encode(key, new RecordHeaders()),
                wire.values(topic).encode(value, new RecordHeaders()));
    }

    void sendBytes(Topic<?, ?> topic, int partition, byte[] key, byte[] value) {
        var unused = producer.send(new ProducerRecord<>(connection.name(topic), partition, key, value));
    }

    byte[] keyBytes(ObservationKey key) {
        return wire.keys(Topic.OBSERVATIONS).encode(key, new RecordHeaders());
    }

    byte[] valueBytes(int firstStage, double... values) {
        return wire.values(Topic.OBSERVATIONS)
                .encode(new ObservationValue(firstStage, Doubles.of(values)), new RecordHeaders());
    }

    void flush() {
        producer.flush();
    }

    /** The committed records since the last call, once there are {@code count} or more. */
    <K extends SpecificRecord, V extends SpecificRecord> List<Received<K, V>> await(Topic<K, V> topic, int count) {
        KafkaConsumer<byte[], byte[]> reader = readers.computeIfAbsent(topic, this::reader);
        List<Received<K, V>> received = new ArrayList<>();
        Instant deadline = Instant.now().plusSeconds(90);
        while (received.size() < count) {
            assertThat(Instant.now())
                    .as("%d of %d on %s", received.size(), count, topic.name())
                    .isBefore(deadline);
            for (var record : reader.poll(Duration.ofMillis(100))) {
                received.add(new Received<>(
                        wire.keys(topic).decode(record.key(), record.headers()),
                        wire.values(topic).decode(record.value(), record.headers()),
                        record.partition()));
            }
        }
        return received;
    }

    private KafkaConsumer<byte[], byte[]> reader(Topic<?, ?> topic) {
        var reader = new KafkaConsumer<>(
                connection.clientProperties(
                        Map.of("isolation.level", "read_committed", "auto.offset.reset", "earliest")),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
        reader.assign(reader.partitionsFor(connection.name(topic)).stream()
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList());
        return reader;
    }

    @Override
    public void close() {
        producer.close();
        readers.values().forEach(KafkaConsumer::close);
    }
}
