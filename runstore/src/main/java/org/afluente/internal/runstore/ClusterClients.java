package org.afluente.internal.runstore;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.afluente.avro.OffsetRange;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.kafka.clients.admin.FeatureMetadata;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;

/** The clients of one cluster, which readers and publishers share. Safe for several threads. */
public record ClusterClients(
        ClusterSettings settings, TopicCodecs codecs, TopicAdmin topicAdmin, KafkaFuture<FeatureMetadata> features)
        implements AutoCloseable {
    static final Duration POLL = Duration.ofMillis(100);

    // A fetch that waits at the end of one partition delays the next seek on the same broker.
    private static final int SHORT_FETCH_WAIT_MS = 20;

    // Before Kafka 3.8, a broker cancels a read from tiered storage when the fetch's wait is over (KAFKA-15776).
    private static final int TIERED_FETCH_WAIT_MS = 500;
    private static final int METADATA_VERSION_OF_3_8 = 20;

    public ClusterClients(ClusterSettings settings) {
        this(settings, new TopicCodecs(settings), TopicAdmin.open(settings));
    }

    private ClusterClients(ClusterSettings settings, TopicCodecs codecs, TopicAdmin topicAdmin) {
        this(settings, codecs, topicAdmin, topicAdmin.admin().describeFeatures().featureMetadata());
    }

    /** The topic's name in Kafka, with the prefix. */
    public String name(Topic<?, ?> topic) {
        return settings.name(topic);
    }

    /** The offsets that the next records will take, open transactions included. Empty if the topic does not exist. */
    public Map<TopicPartition, Long> endOffsets(Topic<?, ?> topic) {
        return offsets(topicAdmin.describe(List.of(topic)).values(), OffsetSpec.latest());
    }

    /** By topic name, one range for each partition, in order. That of an empty partition ends before it starts. */
    public Map<String, List<OffsetRange>> retained(Collection<TopicDescription> described) {
        var askedStarts = ask(described, OffsetSpec.earliest());
        Map<TopicPartition, Long> ends = offsets(described, OffsetSpec.latest());
        Map<TopicPartition, Long> starts = askedStarts.get();
        Map<String, List<OffsetRange>> retained = new HashMap<>();
        for (TopicDescription topic : described) {
            List<OffsetRange> ranges = new ArrayList<>();
            for (int number = 0; number < topic.partitions().size(); number++) {
                TopicPartition partition = new TopicPartition(topic.name(), number);
                ranges.add(new OffsetRange(
                        number, starts.getOrDefault(partition, 0L), ends.getOrDefault(partition, 0L) - 1, 0));
            }
            retained.put(topic.name(), ranges);
        }
        return retained;
    }

    Map<TopicPartition, Long> offsets(Collection<TopicDescription> described, OffsetSpec which) {
        return ask(described, which).get();
    }

    private Supplier<Map<TopicPartition, Long>> ask(Collection<TopicDescription> described, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
        described.forEach(topic -> topic.partitions()
                .forEach(info -> asked.put(new TopicPartition(topic.name(), info.partition()), which)));
        if (asked.isEmpty()) {
            return Map::of;
        }
        var answer = topicAdmin.admin().listOffsets(asked).all();
        return () -> {
            Map<TopicPartition, Long> offsets = new HashMap<>();
            topicAdmin.await(answer).forEach((partition, found) -> offsets.put(partition, found.offset()));
            return offsets;
        };
    }

    /** Long, unless the cluster shows that it is Kafka 3.8 or later. */
    public int fetchWaitMs() {
        boolean current = topicAdmin
                .awaitUnless(KafkaException.class, features)
                .map(answer -> answer.finalizedFeatures().get("metadata.version"))
                .filter(version -> version.maxVersionLevel() >= METADATA_VERSION_OF_3_8)
                .isPresent();
        return current ? SHORT_FETCH_WAIT_MS : TIERED_FETCH_WAIT_MS;
    }

    public KafkaConsumer<ByteBuffer, ByteBuffer> newConsumer(String offsetReset) {
        return newConsumer(offsetReset, Map.of());
    }

    /** Kafka never moves a compacted topic to tiered storage, so these keep the short wait on any cluster. */
    KafkaConsumer<ByteBuffer, ByteBuffer> newConsumerOfCompacted(String offsetReset) {
        String wait = ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG;
        return newConsumer(
                offsetReset, settings.properties().containsKey(wait) ? Map.of() : Map.of(wait, SHORT_FETCH_WAIT_MS));
    }

    /** {@code tuning} overrides the user's properties too. */
    KafkaConsumer<ByteBuffer, ByteBuffer> newConsumer(String offsetReset, Map<String, ?> tuning) {
        Map<String, Object> properties = settings.clientProperties(Map.of(
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, fetchWaitMs(),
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
