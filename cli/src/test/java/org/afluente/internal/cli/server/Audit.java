package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.afluente.internal.embedded.EmbeddedCluster;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Counts a run's records with a plain read_committed consumer, which knows only that a key holds the run's id. */
final class Audit implements AutoCloseable {
    private final Site site;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Admin admin;
    private final Map<TopicPartition, Long> start = new HashMap<>();

    /** The topics must exist. */
    Audit(Site site) {
        this.site = site;
        admin = Admin.create(Map.of("bootstrap.servers", site.bootstrapServers()));
        consumer = new KafkaConsumer<>(
                Map.of(
                        "bootstrap.servers",
                        site.bootstrapServers(),
                        "isolation.level",
                        "read_committed",
                        "auto.offset.reset",
                        "earliest",
                        "fetch.max.wait.ms",
                        "10",
                        "max.poll.records",
                        "10000"),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
    }

    private List<TopicPartition> partitions(String topic) {
        return consumer.partitionsFor(site.prefix() + "." + topic).stream()
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList();
    }

    boolean exists(String topic) {
        return consumer.listTopics().containsKey(site.prefix() + "." + topic);
    }

    /** Later calls pass over what the topics hold now. */
    void skipToEnd() throws Exception {
        for (String topic : List.of("runs", "observations", "inverted", "forward")) {
            start.putAll(ends(topic));
        }
    }

    private Map<TopicPartition, Long> ends(String topic) throws Exception {
        Map<TopicPartition, Long> ends = new HashMap<>();
        admin.listOffsets(partitions(topic).stream()
                        .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest())))
                .all()
                .get()
                .forEach((partition, end) -> ends.put(partition, end.offset()));
        return ends;
    }

    /** Offsets taken, whether or not their records are committed. */
    long written(String topic) throws Exception {
        return ends(topic).entrySet().stream()
                .mapToLong(end -> end.getValue() - start.getOrDefault(end.getKey(), 0L))
                .sum();
    }

    /** The committed records whose keys hold every one of {@code words}. */
    List<ConsumerRecord<byte[], byte[]>> committed(String topic, String... words) {
        List<TopicPartition> partitions = partitions(topic);
        consumer.assign(partitions);
        partitions.forEach(partition -> consumer.seek(partition, start.getOrDefault(partition, 0L)));
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
            for (var record : consumer.poll(Duration.ofMillis(50))) {
                if (Arrays.stream(words).allMatch(text(record.key())::contains)) {
                    records.add(record);
                }
            }
        }
        return records;
    }

    static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    /** What must hold after every fault. */
    void assertWhole(Variant variant) {
        String run = site.call("verify", variant).succeeded().json().get("run").asText();
        variant.records().forEach((topic, count) -> {
            String source = topic.equals("observations") || topic.equals("inverted") ? "historical" : "";
            List<String> keys = committed(topic, run, source).stream()
                    .map(record -> text(record.key()))
                    .toList();
            assertThat(keys.size()).as("records of %s on %s", variant, topic).isEqualTo(count);
            assertThat(keys.stream().distinct().count())
                    .as("distinct keys of %s on %s", variant, topic)
                    .isEqualTo(count.longValue());
        });
    }

    static void assertWhole(Site site, Variant variant) {
        try (Audit audit = new Audit(site)) {
            audit.assertWhole(variant);
        }
    }

    /** Opens a data folder that no process holds. */
    static void assertWhole(Path dataDir, Variant variant) {
        try (EmbeddedCluster cluster = EmbeddedCluster.start(dataDir)) {
            assertWhole(new Site(cluster.bootstrapServers(), cluster.registryUrl(), "afluente"), variant);
        }
    }

    @Override
    public void close() {
        consumer.close();
        admin.close(Duration.ZERO);
    }
}
