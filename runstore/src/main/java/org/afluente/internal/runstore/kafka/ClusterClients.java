package org.afluente.internal.runstore.kafka;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.afluente.avro.OffsetRange;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.OffsetRanges;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.kafka.TopicAdmin;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.FeatureMetadata;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;
import org.jspecify.annotations.Nullable;

/** The clients of one cluster, which readers and publishers share. Safe for several threads. */
public record ClusterClients(
        ClusterSettings settings, TopicCodecs codecs, TopicAdmin topicAdmin, KafkaFuture<FeatureMetadata> features)
        implements Logs, AutoCloseable {
    static final Duration POLL = Duration.ofMillis(100);

    // A fetch that waits at the end of one partition delays the next seek on the same broker.
    static final int SHORT_FETCH_WAIT_MS = 20;

    // Before Kafka 3.8, a broker cancels a read from tiered storage when the fetch's wait is over (KAFKA-15776).
    private static final int TIERED_FETCH_WAIT_MS = 500;
    private static final int METADATA_VERSION_OF_3_8 = 20;

    public ClusterClients(ClusterSettings settings) {
        this(settings, new TopicCodecs(settings), TopicAdmin.open(settings));
    }

    private ClusterClients(ClusterSettings settings, TopicCodecs codecs, TopicAdmin topicAdmin) {
        this(settings, codecs, topicAdmin, topicAdmin.admin().describeFeatures().featureMetadata());
    }

    @Override
    public <K extends SpecificRecord> Codec<K> keys(Topic<K, ?> topic) {
        return codecs.keys(topic);
    }

    @Override
    public <V extends SpecificRecord> Codec<V> values(Topic<?, V> topic) {
        return codecs.values(topic);
    }

    @Override
    public RetainedOffsets retained(List<? extends Topic<?, ?>> topics) {
        Map<Topic<?, ?>, TopicDescription> described = topicAdmin.describe(topics);
        Map<String, List<OffsetRange>> offsets = whole(described.values());
        Map<Topic<?, ?>, RetainedOffsets.Log> logs = new HashMap<>();
        described.forEach((topic, found) -> logs.put(
                topic,
                new RetainedOffsets.Log(found.topicId().toString(), offsets.getOrDefault(found.name(), List.of()))));
        return new RetainedOffsets(logs);
    }

    @Override
    public List<OffsetRange> settled(String topic, List<OffsetRange> stretches) {
        List<OffsetRange> ranges = OffsetRanges.joined(stretches);
        Stream<TopicPartition> partitions =
                ranges.stream().map(range -> new TopicPartition(topic, range.getPartition()));
        var ends = ask(partitions, OffsetSpec.latest(), new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                .get();
        return OffsetRanges.before(ranges, partition -> ends.getOrDefault(new TopicPartition(topic, partition), 0L));
    }

    @Override
    public Ranges ranges(Fetches fetches) {
        return fetches == Fetches.SPLIT
                ? new SplitReader(ranges(Fetches.LARGE), ranges(Fetches.LARGE))
                : new RangeReader(this, fetches);
    }

    @Override
    public LogTail tail(List<? extends Topic<?, ?>> topics) {
        return new LogTail(this, topics);
    }

    /** Hands over the topic's committed records, except those whose keys are a stranger's. It waits for open transactions. */
    public <K extends SpecificRecord> void forEach(
            Topic<K, ?> topic, BiConsumer<K, ConsumerRecord<ByteBuffer, ByteBuffer>> action) {
        try (LogTail tail = tail(List.of(topic))) {
            tail.catchUp(Undecoded.withKeys(keys(topic), action), () -> {});
        }
    }

    /** A record for a topic of one partition. A null value makes a tombstone. */
    public <K extends SpecificRecord, V extends SpecificRecord> ProducerRecord<byte[], byte[]> record(
            Topic<K, V> topic, K key, @Nullable V value) {
        Headers headers = Codec.noHeaders();
        byte[] keyBytes = keys(topic).encode(key, headers);
        return new ProducerRecord<>(
                name(topic), 0, keyBytes, value == null ? null : values(topic).encode(value, headers), headers);
    }

    /** As {@link RetainedOffsets#whole}, for any topic. */
    public List<OffsetRange> whole(String topic) {
        return whole(topicAdmin.describe(topic).stream().toList()).getOrDefault(topic, List.of());
    }

    /** The offsets that the next records will take, open transactions included. */
    public Map<TopicPartition, Long> endOffsets(Topic<?, ?>... topics) {
        return ask(
                        TopicAdmin.partitions(
                                topicAdmin.describe(List.of(topics)).values()),
                        OffsetSpec.latest(),
                        new ListOffsetsOptions())
                .get();
    }

    /** Sends the question now. The supplier waits for the answer. */
    public Supplier<Map<TopicPartition, Long>> ask(
            Stream<TopicPartition> partitions, OffsetSpec which, ListOffsetsOptions options) {
        Map<TopicPartition, OffsetSpec> asked =
                partitions.distinct().collect(Collectors.toMap(each -> each, each -> which));
        if (asked.isEmpty()) {
            return Map::of;
        }
        var answer = topicAdmin.admin().listOffsets(asked, options).all();
        return () -> topicAdmin.await(answer).entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, found -> found.getValue().offset()));
    }

    private Map<String, List<OffsetRange>> whole(Collection<TopicDescription> described) {
        var askedStarts = ask(TopicAdmin.partitions(described), OffsetSpec.earliest(), new ListOffsetsOptions());
        var ends = ask(TopicAdmin.partitions(described), OffsetSpec.latest(), new ListOffsetsOptions())
                .get();
        var starts = askedStarts.get();
        Function<TopicPartition, OffsetRange> range = each ->
                new OffsetRange(each.partition(), starts.getOrDefault(each, 0L), ends.getOrDefault(each, 0L) - 1, 0);
        return TopicAdmin.partitions(described)
                .collect(Collectors.groupingBy(TopicPartition::topic, Collectors.mapping(range, Collectors.toList())));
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

    /** One that neither loses, repeats nor reorders a record, whatever the user's properties say. */
    public static KafkaProducer<byte[], byte[]> newProducer(Map<String, Object> properties) {
        properties.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        properties.put(ProducerConfig.ACKS_CONFIG, "all");
        return new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer()) {
            /** Kafka's sender looks for unsent records before it looks for a commit, so it can commit without the last ones. */
            @Override
            public void commitTransaction() {
                flush();
                super.commitTransaction();
            }
        };
    }

    /** One that gives up on a silent cluster in about half a minute. The user's properties override the {@code tuning}. */
    public KafkaProducer<byte[], byte[]> newTransactionalProducer(String transactionalId, Map<String, Object> tuning) {
        Map<String, Object> properties = settings.clientProperties(tuning);
        properties.putIfAbsent(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 10);
        properties.putIfAbsent(ProducerConfig.MAX_BLOCK_MS_CONFIG, 30_000);
        if (!settings.properties().containsKey(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG)
                && !settings.properties().containsKey(ProducerConfig.LINGER_MS_CONFIG)) {
            properties.putIfAbsent(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, 35_000);
        }
        properties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId);
        return newProducer(properties);
    }

    /** Aborts an open transaction if the broker answers at once, so that readers need not wait for its timeout. */
    public static void close(KafkaProducer<?, ?> producer) {
        uninterrupted(() -> producer.close(Duration.ofSeconds(2)));
    }

    static void close(KafkaConsumer<?, ?> consumer) {
        uninterrupted(() -> consumer.close(CloseOptions.timeout(Duration.ZERO)));
    }

    private static void uninterrupted(Runnable closing) {
        // A client would refuse to close on an interrupted thread.
        boolean interrupted = Thread.interrupted();
        closing.run();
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
