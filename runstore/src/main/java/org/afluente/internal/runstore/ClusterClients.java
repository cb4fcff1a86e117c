package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;
import org.jspecify.annotations.Nullable;

/** The clients of one connection that readers and publishers share. Safe for several threads. */
public final class ClusterClients implements AutoCloseable {
    /** Longer than a dead publisher's transaction stays open and holds up committed reads. */
    static final Duration STALL_LIMIT = Duration.ofSeconds(90);

    static final Duration POLL = Duration.ofMillis(100);

    private final ClusterSettings connection;
    private final TopicCodecs wire;
    private final TopicAdmin topics;

    public ClusterClients(ClusterSettings connection) {
        this.connection = connection;
        wire = new TopicCodecs(connection);
        topics = TopicAdmin.open(connection);
    }

    public ClusterSettings connection() {
        return connection;
    }

    public TopicCodecs wire() {
        return wire;
    }

    public TopicAdmin topics() {
        return topics;
    }

    /** The offsets that the next records will take, open transactions included. Empty if the topic does not exist. */
    public Map<TopicPartition, Long> endOffsets(Topic<?, ?> topic) {
        return offsets(topics.describe(List.of(topic)).values(), OffsetSpec.latest());
    }

    Map<TopicPartition, Long> offsets(Collection<TopicDescription> described, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
        described.forEach(topic -> topic.partitions()
                .forEach(info -> asked.put(new TopicPartition(topic.name(), info.partition()), which)));
        Map<TopicPartition, Long> offsets = new HashMap<>();
        if (!asked.isEmpty()) {
            topics.await(topics.admin().listOffsets(asked).all())
                    .forEach((partition, found) -> offsets.put(partition, found.offset()));
        }
        return offsets;
    }

    /** The key, or null if a stranger wrote bytes there that are not one. */
    public <K extends SpecificRecord> @Nullable K keyOrNull(
            Codec<K> keys, ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        try {
            return keys.decodeView(record.key(), record.headers());
        } catch (BadRecordException e) {
            return null;
        }
    }

    KafkaConsumer<ByteBuffer, ByteBuffer> newConsumer(String offsetReset) {
        Map<String, Object> settings = connection.clientProperties(Map.of(
                // A fetch that waits at the end of one partition delays the next seek on the same broker.
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 20,
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 20_000,
                ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 16 << 20,
                ConsumerConfig.RECEIVE_BUFFER_CONFIG, -1,
                ConsumerConfig.RETRY_BACKOFF_MS_CONFIG, 25));
        settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
        settings.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
        settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, offsetReset);
        // Keys and values stay views of the fetched bytes, so a vector is copied once: when it is decoded.
        return new KafkaConsumer<>(settings, new ByteBufferDeserializer(), new ByteBufferDeserializer());
    }

    static void close(KafkaConsumer<?, ?> consumer) {
        // The consumer would refuse to close on an interrupted thread.
        boolean interrupted = Thread.interrupted();
        consumer.close(org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ZERO));
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        wire.close();
        topics.close();
    }
}
