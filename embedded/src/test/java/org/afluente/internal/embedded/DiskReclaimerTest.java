package org.afluente.internal.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskReclaimerTest {
    private static final TopicPartition PARTITION = new TopicPartition("records", 0);
    private static final int RECORD_BYTES = 10_000;

    @TempDir
    Path data;

    private long logBytes(String partition) {
        return Arrays.stream(data.resolve("kafka")
                        .resolve(partition)
                        .toFile()
                        .listFiles((folder, name) -> name.contains(".log")))
                .mapToLong(java.io.File::length)
                .sum();
    }

    private static KafkaProducer<String, byte[]> producer(EmbeddedCluster cluster, String id) {
        var producer = new KafkaProducer<>(
                Map.<String, Object>of("bootstrap.servers", cluster.bootstrapServers(), "transactional.id", id),
                new org.apache.kafka.common.serialization.StringSerializer(),
                new ByteArraySerializer());
        producer.initTransactions();
        return producer;
    }

    /** Returns the offset after the last. */
    private static long begin(KafkaProducer<String, byte[]> producer, String topic, String key, int records)
            throws Exception {
        producer.beginTransaction();
        long offset = 0;
        for (int record = 0; record < records; record++) {
            offset = producer.send(new ProducerRecord<>(topic, key, new byte[RECORD_BYTES]))
                    .get()
                    .offset();
        }
        return offset + 1;
    }

    private static List<String> committedKeys(EmbeddedCluster cluster) {
        try (var consumer = new KafkaConsumer<>(
                Map.<String, Object>of(
                        "bootstrap.servers",
                        cluster.bootstrapServers(),
                        "isolation.level",
                        "read_committed",
                        "auto.offset.reset",
                        "earliest",
                        "fetch.max.wait.ms",
                        10),
                new org.apache.kafka.common.serialization.StringDeserializer(),
                new ByteArrayDeserializer())) {
            consumer.assign(List.of(PARTITION));
            long end = consumer.endOffsets(List.of(PARTITION)).get(PARTITION);
            List<String> keys = new ArrayList<>();
            while (consumer.position(PARTITION) < end) {
                consumer.poll(Duration.ofMillis(20)).forEach(record -> keys.add(record.key()));
            }
            return keys;
        }
    }

    /** A broker that misses a file which it means to remove ends the process, and so this test run. */
    @Test
    void brokerOutlivesItsOwnRemovalOfWhatWasReclaimed() throws Exception {
        int[] ports = IntStream.generate(Loopback::freePort).distinct().limit(2).toArray();
        Map<String, String> settings = Broker.singleNode(data.resolve("kafka"), ports[0], ports[1]);
        settings.put("log.segment.delete.delay.ms", "3000");
        settings.put("log.initial.task.delay.ms", "0");
        Map<String, Object> address = Map.of("bootstrap.servers", Loopback.HOST + ":" + ports[0]);
        try (Broker unused = Broker.start(settings);
                Admin admin = Admin.create(address);
                var producer = new KafkaProducer<>(address, new ByteArraySerializer(), new ByteArraySerializer())) {
            admin.createTopics(List.of(new NewTopic(PARTITION.topic(), 1, (short) 1)))
                    .all()
                    .get();
            for (int record = 0; record < 4; record++) {
                producer.send(new ProducerRecord<>(PARTITION.topic(), new byte[RECORD_BYTES]))
                        .get();
            }
            admin.deleteRecords(Map.of(PARTITION, RecordsToDelete.beforeOffset(2)))
                    .all()
                    .get();
            await().until(() -> logBytes(PARTITION.toString()) < 3 * RECORD_BYTES);

            admin.deleteTopics(List.of(PARTITION.topic())).all().get();

            await().atMost(Duration.ofMinutes(1))
                    .until(() -> data.resolve("kafka")
                                    .toFile()
                                    .list((folder, name) -> name.startsWith(PARTITION.topic()))
                                    .length
                            == 0);
            assertThat(admin.listTopics().names().get()).isEmpty();
        }
    }

    @Test
    void deletedStartLeavesTheDiskWhileTransactionsKeepTheirOutcomes() throws Exception {
        List<String> kept = List.of("kept", "kept", "late");
        try (EmbeddedCluster cluster = EmbeddedCluster.start(data);
                Admin admin = Admin.create(Map.of("bootstrap.servers", cluster.bootstrapServers()))) {
            admin.createTopics(List.of(
                            new NewTopic(PARTITION.topic(), 1, (short) 1),
                            new NewTopic("compacted", 1, (short) 1).configs(Map.of("cleanup.policy", "compact"))))
                    .all()
                    .get();
            try (var producer = producer(cluster, "one")) {
                begin(producer, "compacted", "same", 30);
                producer.commitTransaction();
                long cut = begin(producer, PARTITION.topic(), "deleted", 50);
                producer.commitTransaction();
                begin(producer, PARTITION.topic(), "aborted", 2);
                producer.abortTransaction();
                begin(producer, PARTITION.topic(), "kept", 2);
                producer.commitTransaction();
                begin(producer, PARTITION.topic(), "late", 1);

                admin.deleteRecords(Map.of(PARTITION, RecordsToDelete.beforeOffset(cut)))
                        .all()
                        .get();
                await().during(Duration.ofSeconds(1))
                        .until(() -> committedKeys(cluster).equals(kept.subList(0, 2)));
                producer.commitTransaction();
            }

            await().atMost(Duration.ofMinutes(1))
                    .until(() -> logBytes(PARTITION.toString()) < 6 * RECORD_BYTES
                            && logBytes("compacted-0") < 2 * RECORD_BYTES);
            assertThat(committedKeys(cluster)).isEqualTo(kept);
        }
        // As after a crash, when Kafka rebuilds its indexes from the records.
        Files.delete(data.resolve("kafka/.kafka_cleanshutdown"));
        Files.delete(data.resolve("kafka/recovery-point-offset-checkpoint"));
        try (EmbeddedCluster cluster = EmbeddedCluster.start(data)) {
            assertThat(committedKeys(cluster)).isEqualTo(kept);
        }
    }
}
