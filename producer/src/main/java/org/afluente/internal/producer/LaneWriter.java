package org.afluente.internal.producer;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartKey;
import org.afluente.avro.PartValue;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.runstore.Republication;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.index.PartIndex;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.log.OffsetRanges;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The holder of one lane's transactional id. Taking the lane fences whoever held it, and aborts what they left open. */
final class LaneWriter implements AutoCloseable {
    private static final int SMALLEST_BUFFER_BYTES = 8 << 20;
    private static final int LARGEST_BUFFER_BYTES = 64 << 20;

    /** Five requests may be in flight while more batches fill. */
    private static final long BATCHES_PER_PARTITION = 8;

    // A publisher that is killed holds up committed reads for this long.
    private static final int TRANSACTION_TIMEOUT_MS = 40_000;

    private final ClusterClients clients;
    private final String run;
    private final KafkaProducer<byte[], byte[]> producer;
    private final List<PartInFlight> open = new ArrayList<>();
    private @Nullable Future<?> taking;

    /** @param messageLimit the lowest {@code max.message.bytes} of the topics */
    LaneWriter(ClusterClients clients, String run, int lane, int partitions, int messageLimit) {
        this.clients = clients;
        this.run = run;
        ClusterSettings settings = clients.settings();
        int batch = Math.min(Math.min(RunReader.BATCH_BYTES, messageLimit / 2), LARGEST_BUFFER_BYTES / 2 / partitions);
        int request = Math.max(SMALLEST_BUFFER_BYTES, Math.min(LARGEST_BUFFER_BYTES, messageLimit));
        Map<String, Object> tuning = Map.of(
                ProducerConfig.BATCH_SIZE_CONFIG,
                batch,
                // A long linger fills the batches, and delays nothing: every transaction ends in a flush.
                ProducerConfig.LINGER_MS_CONFIG,
                200,
                ProducerConfig.BUFFER_MEMORY_CONFIG,
                bufferBytes(settings, Math.max(request, BATCHES_PER_PARTITION * partitions * batch)),
                ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
                request,
                ProducerConfig.SEND_BUFFER_CONFIG,
                -1,
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                TRANSACTION_TIMEOUT_MS);
        producer = KafkaErrors.explaining(
                settings, () -> clients.newTransactionalProducer(Plan.transactionalId(settings, run, lane), tuning));
    }

    /** The largest where the user sizes batches or requests, which must fit in it. */
    private static long bufferBytes(ClusterSettings settings, long needed) {
        boolean tuned = settings.properties().containsKey(ProducerConfig.BATCH_SIZE_CONFIG)
                || settings.properties().containsKey(ProducerConfig.MAX_REQUEST_SIZE_CONFIG);
        return tuned ? LARGEST_BUFFER_BYTES : Math.min(LARGEST_BUFFER_BYTES, needed);
    }

    /** Whatever goes wrong is thrown by {@link #take}. */
    void takeInBackground() {
        if (taking == null) {
            ExecutorService thread = Parallel.pool(1);
            taking = thread.submit(() -> producer.initTransactions());
            thread.shutdown();
        }
    }

    void take() {
        try {
            if (taking == null) {
                producer.initTransactions();
            } else {
                Parallel.await(taking);
            }
        } catch (KafkaException e) {
            // The client has no class for this refusal, and trying again would not change it.
            if (String.valueOf(e.getMessage()).contains("transaction.max.timeout.ms")) {
                String property = ProducerConfig.TRANSACTION_TIMEOUT_CONFIG;
                throw new InputException(
                        property,
                        clients.settings().properties().getOrDefault(property, Integer.toString(TRANSACTION_TIMEOUT_MS))
                                + " is above the brokers' transaction.max.timeout.ms",
                        "Set a lower value in --command-config.");
            }
            throw e;
        }
    }

    /** Adds a part to the open transaction, beginning one if need be. */
    PartInFlight begin(Part part, PartValue location) {
        if (open.isEmpty()) {
            producer.beginTransaction();
        }
        PartInFlight inFlight = new PartInFlight(part, location);
        open.add(inFlight);
        return inFlight;
    }

    /** Makes the open parts visible, together with the records that say where they are, and returns them. */
    List<PartInFlight> commit() {
        List<PartInFlight> parts = List.copyOf(open);
        if (!parts.isEmpty()) {
            producer.flush();
            parts.forEach(each -> sendLocation(each.part, each.written.addedTo(each.location)));
            producer.commitTransaction();
            open.clear();
        }
        return parts;
    }

    /** The records of one part, on their way. */
    final class PartInFlight implements Callback {
        final Part part;
        private final String topic;
        private final PartValue location;
        private final OffsetRanges written = new OffsetRanges(Long.MAX_VALUE);
        int records;
        long bytes;

        /** {@code location} holds the ranges that the part already has, if some of its records are there. */
        private PartInFlight(Part part, PartValue location) {
            this.part = part;
            this.location = location;
            topic = clients.name(part.topic());
        }

        @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
        void send(Encoded record) {
            int partition = StagePartitioner.partition(record.spread(), location.getPartitions());
            producer.send(new ProducerRecord<>(topic, partition, record.key(), record.value(), record.headers()), this);
            records++;
            bytes += record.key().length + record.value().length;
        }

        /** Runs on the producer's thread. The flush before a commit waits for it. */
        @Override
        public void onCompletion(RecordMetadata answer, @Nullable Exception error) {
            if (error == null) {
                written.add(answer.partition(), answer.offset());
            }
        }
    }

    /** Commits the manifest, together with the locations of parts that the topology wrote. */
    void commitManifest(RunValue manifest, boolean wasDeleted, Map<Part, PartValue> locations) {
        Encoded record = new Encoded.Encoder<>(clients.codecs(), Topic.RUNS).encode(new RunKey(run), manifest);
        if (wasDeleted) {
            Republication.mark(Objects.requireNonNull(record.headers()), manifest);
        }
        commitAll(() -> {
            locations.forEach(this::sendLocation);
            sendControl(Topic.RUNS, record);
        });
    }

    /** Commits what {@code sends} sends, as one transaction. */
    void commitAll(Runnable sends) {
        commitIf(sends, () -> true);
    }

    /** As {@link #commitAll}, if a condition holds once the records are in the log. Returns whether it did. */
    boolean commitIf(Runnable sends, BooleanSupplier condition) {
        producer.beginTransaction();
        sends.run();
        producer.flush();
        if (!condition.getAsBoolean()) {
            producer.abortTransaction();
            return false;
        }
        producer.commitTransaction();
        return true;
    }

    /** Removes keys from a compacted topic, and returns where their tombstones lie. */
    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    <K extends SpecificRecord> List<OffsetRange> sendTombstones(
            Topic<K, ?> topic, List<? extends SpecificRecord> keys) {
        OffsetRanges written = OffsetRanges.amongOthers(topic);
        for (SpecificRecord key : keys) {
            Headers headers = Codec.noHeaders();
            byte[] bytes = clients.keys(topic).encode(topic.keyType().cast(key), headers);
            producer.send(new ProducerRecord<>(clients.name(topic), 0, bytes, null, headers), (answer, error) -> {
                if (error == null) {
                    written.add(answer.partition(), answer.offset());
                }
            });
        }
        producer.flush();
        return written.ranges();
    }

    void sendEntry(PartKey key, PartValue location) {
        sendControl(Topic.PARTS, new Encoded.Encoder<>(clients.codecs(), Topic.PARTS).encode(key, location));
    }

    @Override
    public void close() {
        ClusterClients.close(producer);
    }

    private void sendLocation(Part part, PartValue location) {
        sendEntry(PartIndex.keyOf(run, part), location);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    private void sendControl(Topic<?, ?> topic, Encoded record) {
        producer.send(new ProducerRecord<>(clients.name(topic), 0, record.key(), record.value(), record.headers()));
    }
}
