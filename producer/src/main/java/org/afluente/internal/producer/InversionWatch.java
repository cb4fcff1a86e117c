package org.afluente.internal.producer;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.PartValue;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.KafkaRun;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.kafka.LogTail;
import org.afluente.internal.runstore.log.OffsetRanges;
import org.afluente.internal.runstore.log.Undecoded;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryRetry;
import org.afluente.internal.study.sampling.ImpliedNoise;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Waits for the topology to invert a run's observations, keeps the noise, and notes where each part of it lies. */
final class InversionWatch {
    private static final Duration STALL_LIMIT = Duration.ofMinutes(2);
    private static final long SECOND_NANOS = TimeUnit.SECONDS.toNanos(1);

    // Long enough for the topology to notice models that were restored, and to invert what waited for them.
    private static final Duration IDLE_AFTER = Duration.ofSeconds(5);

    private final ClusterClients clients;
    private final RunState state;
    private final PublishOptions options;
    private final BitSet seen = new BitSet();
    private final Map<Part, OffsetRanges> ranges = new HashMap<>();
    private Map<TopicPartition, Long> start = Map.of();
    private long found;
    private long lastRecordNanos;
    private long topologySeenNanos;

    InversionWatch(ClusterClients clients, RunState state, PublishOptions options) {
        this.clients = clients;
        this.state = state;
        this.options = options;
    }

    /** Starts this process's topology, or else fails unless another's is running or starts in time. */
    void requireTopology() {
        if (options.keepTopology() != null) {
            options.keepTopology().run();
            return;
        }
        topologySeenNanos = System.nanoTime();
        while (!clients.topicAdmin().topologyIsRunning()) {
            requirePatienceLeft(System.nanoTime());
            KafkaErrors.pause(Duration.ofMillis(200));
        }
    }

    /** Saves reading the topic from its start. Safe only while the run has no published observation. */
    void skipWhatIsThere() {
        start = clients.endOffsets(Topic.INVERTED);
    }

    /** Returns when every vector has been seen, and at once after that. {@code implied} takes the vectors. */
    void await(@Nullable ImpliedNoise implied) {
        awaitUnless(() -> false, implied);
    }

    /** Returns when the topology has done all that it will for this run, which may not be all that the run needs. */
    void awaitIdle() {
        TopologyBacklog backlog = new TopologyBacklog(clients);
        long[] busyNanos = {System.nanoTime()};
        long[] foundThen = {found};
        awaitUnless(
                () -> {
                    if (found > foundThen[0]
                            || !clients.topicAdmin().topologyIsRunning()
                            || !backlog.holdsNothingOf(state.id)) {
                        busyNanos[0] = System.nanoTime();
                        foundThen[0] = found;
                    }
                    return System.nanoTime() - busyNanos[0] > IDLE_AFTER.toNanos();
                },
                null);
    }

    /** {@code enough} is asked once a second. */
    private void awaitUnless(BooleanSupplier enough, @Nullable ImpliedNoise implied) {
        Section<InvertedKey> section = state.sections().on(Topic.INVERTED);
        if (found == section.count()) {
            return;
        }
        try (LogTail tail = clients.tail(List.of(Topic.INVERTED))) {
            tail.startAt(start);
            long checked = System.nanoTime();
            lastRecordNanos = checked;
            topologySeenNanos = checked;
            while (found < section.count()) {
                RegistryRetry.FOR_30_SECONDS.run(() -> tail.poll(record -> add(section, record, implied)));
                long now = System.nanoTime();
                if (now - checked > SECOND_NANOS) {
                    checked = now;
                    if (now - lastRecordNanos > SECOND_NANOS) {
                        checkQuietTopology(now, section.count());
                    }
                    if (enough.getAsBoolean()) {
                        return;
                    }
                }
            }
        }
    }

    Map<Part, PartValue> awaitLocations() {
        await(null);
        // Described anew, since partitions may have been added while the topology worked.
        PartValue none = clients.retained(List.of(Topic.INVERTED)).nowhere(Topic.INVERTED);
        Map<Part, PartValue> locations = new HashMap<>();
        ranges.forEach((part, own) -> locations.put(part, own.addedTo(none)));
        return locations;
    }

    private void add(
            Section<InvertedKey> section,
            ConsumerRecord<ByteBuffer, ByteBuffer> record,
            @Nullable ImpliedNoise implied) {
        lastRecordNanos = System.nanoTime();
        InvertedKey key = Undecoded.keyOrNull(clients.keys(Topic.INVERTED), record);
        long number = section.numberOf(key);
        if (key == null || number == Section.FOREIGN || seen.get(Math.toIntExact(number))) {
            return;
        }
        if (implied != null) {
            var stored = new FetchedRecord<>(key, record, clients.values(Topic.INVERTED));
            implied.put(KafkaRun.invertedVector(key, stored.value()));
        }
        seen.set((int) number);
        found++;
        ranges.computeIfAbsent(section.partHolding(number), part -> OffsetRanges.amongOthers(Topic.INVERTED))
                .add(record.partition(), record.offset());
    }

    private void checkQuietTopology(long now, long vectors) {
        state.refresh(); // The run may have been deleted.
        Optional.ofNullable(options.keepTopology()).ifPresent(Runnable::run);
        boolean running = clients.topicAdmin().topologyIsRunning();
        topologySeenNanos = running ? now : Math.max(topologySeenNanos, lastRecordNanos);
        if (!running) {
            requirePatienceLeft(now);
        }
        if (now - lastRecordNanos > STALL_LIMIT.toNanos()) {
            throw new FailureException(String.format(
                    Locale.ROOT,
                    "The topology has written nothing for %d s, and %,d of the run's %,d inverted vectors are missing. See its log, and 'afluente replay %s --topic rejected'.",
                    STALL_LIMIT.toSeconds(),
                    vectors - found,
                    vectors,
                    state.id));
        }
    }

    private void requirePatienceLeft(long now) {
        if (now - topologySeenNanos >= options.topologyPatience().toNanos()) {
            throw new FailureException(
                    "No topology is inverting " + clients.name(Topic.OBSERVATIONS)
                            + ", and this run needs one. Start 'afluente serve' or 'afluente invert' and publish again, or use 'afluente run'.");
        }
    }
}
