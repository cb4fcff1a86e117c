package org.afluente.internal.producer;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.InvertedValue;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.sampling.ImpliedNoise;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.KafkaRun;
import org.afluente.internal.runstore.KeyOrder;
import org.afluente.internal.runstore.LogTail;
import org.afluente.internal.runstore.Part;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryRetry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Waits for the topology to invert a run's observations, keeps the noise, and notes where each part of it lies. */
final class Inversion {
    private static final Duration STALL_LIMIT = Duration.ofMinutes(2);

    // A range ends where this many other records follow it, so that readers need not pass over them.
    private static final int LONGEST_GAP = 4_096;

    private final ClusterClients link;
    private final String run;
    private final RunValue manifest;
    private final KeyOrder order;
    private final PublishOptions options;
    private final BitSet seen = new BitSet();
    private final Map<Part, SortedMap<Integer, List<OffsetRange>>> ranges = new HashMap<>();
    private long missing;

    Inversion(ClusterClients link, String run, RunValue manifest, PublishOptions options) {
        this.link = link;
        this.run = run;
        this.manifest = manifest;
        this.options = options;
        order = new KeyOrder(run, manifest);
        missing = order.count(Topic.INVERTED);
    }

    /** Fails unless an instance of the topology is running, or starts within {@code patience}. */
    static void requireTopology(ClusterClients link, Duration patience) {
        long start = System.nanoTime();
        while (!link.topics().topologyIsRunning()) {
            if (System.nanoTime() - start >= patience.toNanos()) {
                throw noTopology(link);
            }
            KafkaErrors.pause(Duration.ofMillis(200));
        }
    }

    /**
     * Returns when every vector has been seen.
     *
     * @param from offsets before which the topic holds nothing of this run; may be empty
     * @param implied takes the vectors, where they are needed
     */
    void await(Map<TopicPartition, Long> from, @Nullable ImpliedNoise implied) {
        if (missing == 0) {
            return;
        }
        try (LogTail tail = new LogTail(link, List.of(Topic.INVERTED))) {
            tail.startAt(from);
            AtomicLong lastRecord = new AtomicLong(System.nanoTime());
            long topologySeen = System.nanoTime();
            long checked = topologySeen;
            while (missing > 0) {
                RegistryRetry.FOR_30_SECONDS.run(() -> tail.poll(record -> {
                    add(record, implied);
                    lastRecord.set(System.nanoTime());
                }));
                long now = System.nanoTime();
                if (now - Math.max(checked, lastRecord.get()) > TimeUnit.SECONDS.toNanos(1)) {
                    checked = now;
                    Optional.ofNullable(options.keepTopology()).ifPresent(Runnable::run);
                    topologySeen = link.topics().topologyIsRunning() ? now : Math.max(topologySeen, lastRecord.get());
                    if (now - topologySeen > options.topologyPatience().toNanos()) {
                        throw noTopology(link);
                    }
                    if (now - lastRecord.get() > STALL_LIMIT.toNanos()) {
                        throw stalled();
                    }
                }
            }
        }
    }

    Map<Part, PartValue> locations(TopicDescription topic) {
        Map<Part, PartValue> locations = new HashMap<>();
        ranges.forEach((part, byPartition) -> locations.put(
                part,
                new PartValue(
                        topic.topicId().toString(),
                        topic.partitions().size(),
                        byPartition.values().stream().flatMap(List::stream).toList())));
        return locations;
    }

    private void add(ConsumerRecord<ByteBuffer, ByteBuffer> record, @Nullable ImpliedNoise implied) {
        InvertedKey key = link.keyOrNull(link.wire().keys(Topic.INVERTED), record);
        long number = key == null ? KeyOrder.FOREIGN : order.numberOf(key);
        if (key == null || number == KeyOrder.FOREIGN || seen.get(Math.toIntExact(number))) {
            return;
        }
        if (implied != null) {
            FetchedRecord<InvertedKey, InvertedValue> stored =
                    new FetchedRecord<>(key, record, link.wire().values(Topic.INVERTED));
            implied.put(KafkaRun.invertedVector(key, stored.value()));
        }
        seen.set((int) number);
        missing--;
        List<OffsetRange> known = ranges.computeIfAbsent(
                        Part.holding(manifest, Topic.INVERTED, number), part -> new TreeMap<>())
                .computeIfAbsent(record.partition(), partition -> new ArrayList<>());
        if (known.isEmpty() || record.offset() - known.get(known.size() - 1).getLastOffset() > LONGEST_GAP) {
            known.add(new OffsetRange(record.partition(), record.offset(), record.offset(), 0));
        }
        OffsetRange range = known.get(known.size() - 1);
        range.setLastOffset(record.offset());
        range.setRecords(range.getRecords() + 1);
    }

    private static FailureException noTopology(ClusterClients link) {
        return new FailureException(
                "No topology is inverting " + link.connection().name(Topic.OBSERVATIONS)
                        + ", and this run needs one. Start 'afluente serve' or 'afluente invert' and publish again, or use 'afluente run'.");
    }

    private FailureException stalled() {
        return new FailureException(String.format(
                Locale.ROOT,
                "The topology has written nothing for %d s, and %,d of the run's %,d inverted vectors are missing. See its log, and 'afluente replay %s --topic rejected'.",
                STALL_LIMIT.toSeconds(),
                missing,
                order.count(Topic.INVERTED),
                run));
    }
}
