package org.afluente.internal.streams.topology;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.ByteStores;
import org.afluente.internal.streams.state.ClassModel;
import org.afluente.internal.streams.state.TrajectoryId;
import org.afluente.internal.streams.topology.StoredModels.UnusableModelException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The manifests and models of all runs, which every instance needs: in two global stores, still encoded, and
 * decoded for the few runs in use.
 */
final class ModelCache {
    private static final int CLASSES_IN_HEAP = 32;

    final Publications publications = new Publications();

    private final TopicCodecs codecs;
    private final TopologyActivity activity;
    private final AtomicLong revision = new AtomicLong();
    private final AtomicLong startedMs = new AtomicLong();
    /** Good until the run is deleted, as a run's id is a digest of its model. */
    private final Map<ClassOfRun, ClassModel> recent = new LinkedHashMap<>(CLASSES_IN_HEAP, 0.75f, true);

    private record ClassOfRun(String run, EntityClass entityClass) {}

    ModelCache(TopicCodecs codecs, TopologyActivity activity) {
        this.codecs = codecs;
        this.activity = activity;
    }

    /**
     * Each store has the name of its topic. The manifests are read afresh at every start, because Kafka drops a tombstone
     * after a while, and a copy on disk would then keep its run for ever.
     */
    void addTo(StreamsBuilder builder, ClusterSettings cluster) {
        for (Topic<?, ?> topic : List.of(Topic.RUNS, Topic.MODELS)) {
            builder.addGlobalStore(
                    (topic.equals(Topic.RUNS) ? ByteStores.inMemory(topic.name()) : ByteStores.persistent(topic.name()))
                            .withLoggingDisabled(),
                    cluster.name(topic),
                    Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                            .withTimestampExtractor(new WallclockTimestampExtractor())
                            .withName(topic.name() + "-catalog"),
                    () -> new StoreUpdater(topic, cluster.name(topic)));
        }
    }

    /** Every manifest from before this time was read before the first observation. */
    long startedMs() {
        return startedMs.get();
    }

    /** Changes whenever a manifest or a model arrives. */
    long revision() {
        return revision.get();
    }

    /** Null until the manifest and the model of every entity of the class are there and can be used. */
    synchronized @Nullable ClassModel find(TrajectoryId id, ProcessorContext<?, ?> context) {
        ClassModel model =
                recent.computeIfAbsent(new ClassOfRun(id.run(), id.entityClass()), key -> load(key, context));
        if (recent.size() > CLASSES_IN_HEAP) {
            recent.remove(recent.keySet().iterator().next());
        }
        return model;
    }

    /** For observations that have waited in vain for what {@link #find} does not give. */
    Rejection whyMissing(TrajectoryId id, ProcessorContext<?, ?> context) {
        try {
            stored(context).load(id.run(), id.entityClass());
        } catch (UnusableModelException e) {
            return RejectionCode.UNUSABLE_MODEL.because(e.getMessage() + " Then send the record again.");
        }
        return RejectionCode.UNKNOWN_RUN.because("The manifest and models of run " + id.run()
                + " did not come in time, or were deleted. Publish the run, then send the record again.");
    }

    private @Nullable ClassModel load(ClassOfRun wanted, ProcessorContext<?, ?> context) {
        try {
            return stored(context).load(wanted.run(), wanted.entityClass());
        } catch (UnusableModelException e) {
            activity.log().warnOnce("unusable models", e.getMessage() + " Its observations wait.");
            return null;
        }
    }

    private StoredModels stored(ProcessorContext<?, ?> context) {
        return new StoredModels(codecs, (topic, name) -> store(context, topic).get(name));
    }

    private static KeyValueStore<Bytes, byte[]> store(ProcessorContext<?, ?> context, Topic<?, ?> topic) {
        return context.getStateStore(topic.name());
    }

    private synchronized void forget(String run) {
        recent.keySet().removeIf(key -> key.run().equals(run));
    }

    private final class StoreUpdater extends ContextualProcessor<byte[], byte[], Void, Void> {
        private final Topic<?, ?> topic;
        private final String topicName;

        StoreUpdater(Topic<?, ?> topic, String topicName) {
            this.topic = topic;
            this.topicName = topicName;
        }

        @Override
        public void init(ProcessorContext<Void, Void> context) {
            super.init(context);
            startedMs.compareAndSet(0, context.currentSystemTimeMs());
        }

        @Override
        public void process(Record<byte[], byte[]> record) {
            SpecificRecord key = decodeKey(record);
            byte[] value = record.value();
            if (key != null) {
                store(context(), topic)
                        .put(
                                StoredModels.name(key),
                                value == null ? null : StoredModels.entry(value, record.headers()));
            }
            if (key != null && value == null) {
                // Or else this instance would go on inverting a deleted run, and a new one would not.
                forget(Section.runOf(key));
            }
            if (topic.equals(Topic.RUNS)) {
                var raw = new ConsumerRecord<>(topicName, 0, 0, view(record.key()), view(value));
                record.headers().forEach(raw.headers()::add);
                publications.add(key, raw);
            }
            revision.incrementAndGet();
        }

        private @Nullable SpecificRecord decodeKey(Record<byte[], byte[]> record) {
            try {
                return codecs.keys(topic).decode(record.key(), record.headers());
            } catch (BadRecordException e) {
                activity.log()
                        .warnOnce(
                                "skipped records",
                                "A record on " + topicName + " is skipped, as its key cannot be decoded: "
                                        + e.getMessage() + ".");
                return null;
            }
        }

        private static @Nullable ByteBuffer view(byte @Nullable [] bytes) {
            return bytes == null ? null : ByteBuffer.wrap(bytes);
        }
    }
}
