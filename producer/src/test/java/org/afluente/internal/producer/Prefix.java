package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.afluente.consumer.Afluente;
import org.afluente.internal.producer.verify.Verification;
import org.afluente.internal.producer.verify.Verifier;
import org.afluente.internal.runstore.Holdings;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.study.Study;
import org.afluente.internal.testkit.TestCluster;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A fresh prefix on the shared cluster, and what Kafka's own clients see of it. */
final class Prefix implements AutoCloseable {
    /** Cuts even a tiny study into many parts and lanes. */
    static final PublishOptions SMALL_PARTS = PublishOptions.whole(2).withPartBytes(12_000);

    final ClusterSettings settings;
    final ClusterClients clients;

    Prefix() {
        this(TestCluster.shared().newPrefix(), TestCluster.shared().registryUrl());
    }

    Prefix(String name, String registryUrl) {
        settings = ClusterSettings.of(
                        TestCluster.shared().bootstrapServers(), registryUrl, Map.of("retries.wait.ms", "10"), name)
                .withNewTopics(3, ClusterSettings.FOR_EVER);
        clients = new ClusterClients(settings);
    }

    Published publish(Study study, PublishOptions options) {
        return Publisher.publish(settings, study, options);
    }

    /** The same prefix, for clients whose forward records {@link Tap} sees. */
    ClusterSettings tapped() {
        return new ClusterSettings(
                settings.bootstrapServers(),
                settings.registryUrls(),
                Map.of("interceptor.classes", Tap.class.getName()),
                settings.prefix(),
                settings.partitions(),
                settings.retentionMs());
    }

    Afluente client() {
        return Afluente.connect(Map.of(
                "bootstrap.servers",
                settings.bootstrapServers(),
                "schema.registry.url",
                settings.registryUrls(),
                Afluente.PREFIX,
                settings.prefix()));
    }

    Verification verify(Study study) {
        return Verifier.verify(clients, study, 1, records -> {});
    }

    void create(Topic<?, ?> topic, int partitions, Map<String, String> config) {
        clients.topicAdmin().create(new NewTopic(settings.name(topic), partitions, (short) 1).configs(config));
    }

    /** Does what retention does. */
    void expire(Topic<?, ?> topic, int partition, long beforeOffset) {
        clients.topicAdmin()
                .await(clients.topicAdmin()
                        .admin()
                        .deleteRecords(Map.of(
                                new TopicPartition(settings.name(topic), partition),
                                RecordsToDelete.beforeOffset(beforeOffset)))
                        .all());
    }

    void addPartitions(Topic<?, ?> topic, int total) {
        clients.topicAdmin()
                .await(clients.topicAdmin()
                        .admin()
                        .createPartitions(Map.of(settings.name(topic), NewPartitions.increaseTo(total)))
                        .all());
        org.awaitility.Awaitility.await().until(() -> clients.endOffsets(topic).size() == total);
    }

    void drop(Topic<?, ?>... topics) {
        Eraser.erase(clients, Stream.of(topics).map(settings::name).toList());
    }

    /** Does what MirrorMaker does: the same bytes on the same partitions, at new offsets of new topics. */
    @SuppressWarnings("FutureReturnValueIgnored") // Closing the producer waits for its sends.
    Prefix mirror(Predicate<ConsumerRecord<byte[], byte[]>> copies) {
        Prefix copy =
                new Prefix("east." + settings.prefix(), settings.registryUrls().get(0));
        Topic.ALL.forEach(topic -> copy.create(topic, clients.endOffsets(topic).size(), Map.of()));
        try (KafkaProducer<byte[], byte[]> producer = producer(Map.of())) {
            for (Topic<?, ?> topic : Topic.ALL) {
                String name = copy.settings.name(topic);
                committed(topic).stream()
                        .filter(copies)
                        .forEach(record -> producer.send(
                                new ProducerRecord<>(name, record.partition(), record.key(), record.value())));
            }
        }
        return copy;
    }

    /** The offsets that have been taken on all topics, committed or not. */
    long written() {
        return Topic.ALL.stream()
                .flatMap(topic -> clients.endOffsets(topic).values().stream())
                .mapToLong(Long::longValue)
                .sum();
    }

    Holdings.Completeness status(Study study) {
        try (RunReader reader = RunReader.open(clients, study.description().id(), Duration.ZERO)) {
            return reader.holdings().status();
        }
    }

    /** What must hold after any damage and its repair, whichever other runs are there. */
    void assertSound(Study study) {
        assertThat(verify(study).examples()).isEmpty();
        for (Topic<?, ?> topic : Topic.ALL) {
            if (topic.kind() != Topic.Kind.COMPACTED) {
                assertThat(committed(topic).stream()
                                .map(record -> new String(record.key(), StandardCharsets.ISO_8859_1))
                                .filter(key -> key.contains(study.description().id())))
                        .as(topic.name())
                        .doesNotHaveDuplicates();
            }
        }
        long before = written();
        assertThat(publish(study, SMALL_PARTS).complete()).isTrue();
        assertThat(written()).as("offsets after publishing once more").isEqualTo(before);
    }

    KafkaProducer<byte[], byte[]> producer(Map<String, Object> properties) {
        return new KafkaProducer<>(
                settings.clientProperties(properties), new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Through a plain KafkaConsumer. */
    List<ConsumerRecord<byte[], byte[]>> committed(Topic<?, ?> topic) {
        Map<TopicPartition, Long> ends = clients.endOffsets(topic);
        Map<String, Object> properties = settings.clientProperties(
                Map.of("isolation.level", "read_committed", "auto.offset.reset", "earliest", "fetch.max.wait.ms", 10));
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(ends.keySet());
            List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
            while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
                consumer.poll(Duration.ofMillis(20)).forEach(records::add);
            }
            return records;
        }
    }

    /** Through Avro's own reader. */
    static GenericRecord key(Topic<?, ?> topic, ConsumerRecord<byte[], byte[]> record) {
        try {
            return new GenericDatumReader<GenericRecord>(
                            AvroBinary.of(topic.keyType()).schema())
                    .read(null, DecoderFactory.get().binaryDecoder(record.key(), 5, record.key().length - 5, null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void assertHoldsExactlyOnce(Study study) {
        // Copies with one time were repeated by Kafka's client, and those with two by the publisher.
        Map<GenericRecord, List<String>> copies = new HashMap<>();
        for (ConsumerRecord<byte[], byte[]> record : committed(Topic.FORWARD)) {
            copies.computeIfAbsent(key(Topic.FORWARD, record), absent -> new ArrayList<>())
                    .add(record.partition() + "@" + record.offset() + " sent at " + record.timestamp());
        }
        assertThat(copies.entrySet())
                .hasSize(Studies.FORWARD)
                .noneMatch(entry -> entry.getValue().size() > 1);
        assertThat(committed(Topic.OPENINGS)).hasSize(4 * Studies.STAGES);
        assertThat(verify(study).examples()).isEmpty();
    }

    @Override
    public void close() {
        clients.close();
    }
}
