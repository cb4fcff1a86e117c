package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;

/** The clients of one cluster, which readers and publishers share. Safe for several threads. */
public record ClusterClients(ClusterSettings settings, TopicCodecs codecs, TopicAdmin topicAdmin)
        implements AutoCloseable {
    static final Duration POLL = Duration.ofMillis(100);

    public ClusterClients(ClusterSettings settings) {
        this(settings, new TopicCodecs(settings), TopicAdmin.open(settings));
    }

    /** The topic's name in Kafka, with the prefix. */
    public String name(Topic<?, ?> topic) {
        return settings.name(topic);
    }

    /** The offsets that the next records will take, open transactions included. Empty if the topic does not exist. */
    public Map<TopicPartition, Long> endOffsets(Topic<?, ?> topic) {
        return offsets(topicAdmin.describe(List.of(topic)).values(), OffsetSpec.latest());
    }

    Map<TopicPartition, Long> offsets(Collection<TopicDescription> described, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
        described.forEach(topic -> topic.partitions()
                .forEach(info -> asked.put(new TopicPartition(topic.name(), info.partition()), which)));
        Map<TopicPartition, Long> offsets = new HashMap<>();
        if (!asked.isEmpty()) {
            topicAdmin
                    .await(topicAdmin.admin().listOffsets(asked).all())
                    .forEach((partition, found) -> offsets.put(partition, found.offset()));
        }
        return offsets;
    }

    public KafkaConsumer<ByteBuffer, ByteBuffer> newConsumer(String offsetReset) {
        return newConsumer(offsetReset, Map.of());
    }

    /** {@code tuning} overrides the user's properties too. */
    KafkaConsumer<ByteBuffer, ByteBuffer> newConsumer(String offsetReset, Map<String, ?> tuning) {
        Map<String, Object> properties = settings.clientProperties(Map.of(
                // A fetch that waits at the end of one partition delays the next seek on the same broker.
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 20,
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 20_000,
                ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 16 << 20,
                ConsumerConfig.RECEIVE_BUFFER_CONFIG, -1,
                ConsumerConfig.RETRY_BACKOFF_MS_CONFIG, 25));
        properties.putAll(tuning);
        properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
        properties.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
        properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, offsetReset);
        // Keys and values stay views of the fetched bytes, so a vector is copied once: when it is decoded.
        return new KafkaConsumer<>(properties, new ByteBufferDeserializer(), new ByteBufferDeserializer());
    }

    static void close(KafkaConsumer<?, ?> consumer) {
        // The consumer would refuse to close on an interrupted thread.
        boolean interrupted = Thread.interrupted();
        consumer.close(CloseOptions.timeout(Duration.ZERO));
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        codecs.close();
        topicAdmin.close();
    }
}
