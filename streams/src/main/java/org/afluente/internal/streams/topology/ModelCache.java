package org.afluente.internal.streams.topology;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.ModelValue;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.schemas.mapping.Models;
import org.afluente.internal.streams.state.ByteStores;
import org.afluente.internal.streams.state.ClassModel;
import org.afluente.internal.streams.state.StateFormat;
import org.afluente.internal.streams.state.TrajectoryId;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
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
 * The manifests and models of all runs, which every instance needs: on disk in two global stores, still encoded, and
 * decoded in the heap for the few runs in use.
 */
public final class ModelCache {
    private static final String SCHEMA_HEADER = "__value_schema_id";
    private static final int CLASSES_IN_HEAP = 32;

    private final RetryingCodecs codecs;
    private final AtomicLong revision = new AtomicLong();
    /** Never stale, as a run's id is a digest of its model. */
    private final Map<ClassOfRun, ClassModel> recent = new LinkedHashMap<>(CLASSES_IN_HEAP, 0.75f, true);

    private final Set<String> lostRuns = ConcurrentHashMap.newKeySet();

    private record ClassOfRun(String run, EntityClass entityClass) {}

    ModelCache(RetryingCodecs codecs) {
        this.codecs = codecs;
    }

    void addTo(StreamsBuilder builder, ClusterSettings cluster) {
        addStore(builder, cluster, Topic.RUNS, key -> runKey(key.getRun()));
        addStore(
                builder, cluster, Topic.MODELS, key -> modelKey(key.getRun(), key.getEntityClass(), key.getEntityId()));
    }

    /** Each store has the name of its topic. */
    private <K extends SpecificRecord> void addStore(
            StreamsBuilder builder, ClusterSettings cluster, Topic<K, ?> topic, Function<K, Bytes> naming) {
        String store = topic.name();
        builder.addGlobalStore(
                ByteStores.persistent(store).withLoggingDisabled(),
                cluster.name(topic),
                Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                        .withTimestampExtractor(new WallclockTimestampExtractor())
                        .withName(store + "-catalog"),
                () -> new StoreUpdater<>(store, codecs.keys(topic), naming));
    }

    /** Changes whenever a manifest or a model arrives. */
    long revision() {
        return revision.get();
    }

    /** Null until the manifest and the model of every entity of the class are there. */
    synchronized @Nullable ClassModel find(TrajectoryId id, ProcessorContext<?, ?> context) {
        ClassModel model =
                recent.computeIfAbsent(new ClassOfRun(id.run(), id.entityClass()), key -> load(key, context));
        if (recent.size() > CLASSES_IN_HEAP) {
            recent.remove(recent.keySet().iterator().next());
        }
        return model;
    }

    /**
     * As {@link #find}, for a model that has been used before, perhaps by another instance, and so is worth waiting for.
     * Null if it does not come, which means that it was removed from its topic; that run is not waited for again.
     */
    @Nullable
    ClassModel await(TrajectoryId id, ProcessorContext<?, ?> context, Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        ClassModel model = find(id, context);
        while (model == null && !lostRuns.contains(id.run())) {
            KafkaErrors.pause(Duration.ofMillis(20));
            model = find(id, context);
            if (model == null && System.nanoTime() >= deadline) {
                lostRuns.add(id.run());
            }
        }
        return model;
    }

    private @Nullable ClassModel load(ClassOfRun wanted, ProcessorContext<?, ?> context) {
        RunValue manifest = read(context, Topic.RUNS, runKey(wanted.run()));
        if (manifest == null || !Manifests.hasKnownFormat(manifest)) {
            return null;
        }
        String label = wanted.entityClass().label();
        int[] ids = slotIds(manifest, wanted.entityClass());
        int stages = manifest.getStages().size();
        Dynamics[] dynamics = new Dynamics[ids.length];
        // The last entity's model arrives last, so starting there finds an incomplete run before any is decoded.
        for (int entity = ids.length - 1; entity >= 0; entity--) {
            ModelValue model = read(context, Topic.MODELS, modelKey(wanted.run(), label, ids[entity]));
            if (model == null || !coversAllStages(model, stages)) {
                return null;
            }
            dynamics[entity] = Models.dynamics(model);
        }
        return ClassModel.of(ids, dynamics, Manifests.transitions(manifest));
    }

    public static int[] slotIds(RunValue manifest, EntityClass entityClass) {
        return manifest.getClasses().stream()
                .filter(layout -> layout.getEntityClass().equals(entityClass.label()))
                .map(ClassLayout::getSlotIds)
                .findFirst()
                .map(Manifests::ints)
                .orElse(new int[0]);
    }

    private static boolean coversAllStages(ModelValue model, int stages) {
        return model.getBase().size() == stages
                && Models.hasNoiseFor(model, stages)
                && model.getCoefficients().size()
                        == stages * model.getInitialLags().size();
    }

    private static Bytes runKey(String run) {
        return Bytes.wrap(run.getBytes(StandardCharsets.UTF_8));
    }

    private static Bytes modelKey(String run, String entityClass, int entityId) {
        return runKey(run + "/" + entityClass + "/" + entityId);
    }

    private static byte[] encode(Record<byte[], byte[]> record) {
        Header header = record.headers().lastHeader(SCHEMA_HEADER);
        byte[] schema = header == null || header.value() == null ? new byte[0] : header.value();
        return StateFormat.allocate(Integer.BYTES + schema.length + record.value().length)
                .putInt(schema.length)
                .put(schema)
                .put(record.value())
                .array();
    }

    private <V extends SpecificRecord> @Nullable V read(ProcessorContext<?, ?> context, Topic<?, V> topic, Bytes key) {
        byte[] stored = context.<KeyValueStore<Bytes, byte[]>>getStateStore(topic.name())
                .get(key);
        if (stored == null) {
            return null;
        }
        ByteBuffer buffer = StateFormat.open(stored);
        byte[] schema = StateFormat.take(buffer, buffer.getInt());
        Record<?, byte[]> record = new Record<>(null, StateFormat.take(buffer, buffer.remaining()), 0);
        if (schema.length > 0) {
            record.headers().add(SCHEMA_HEADER, schema);
        }
        try {
            return codecs.values(topic).decode(record.value(), record.headers());
        } catch (BadRecordException e) {
            return null;
        }
    }

    /** Stores a manifest or model under a key of our own, as the bytes of its Kafka key vary with the schema id. */
    private final class StoreUpdater<K> extends ContextualProcessor<byte[], byte[], Void, Void> {
        private final String storeName;
        private final Codec<K> keys;
        private final Function<K, Bytes> naming;

        StoreUpdater(String storeName, Codec<K> keys, Function<K, Bytes> naming) {
            this.storeName = storeName;
            this.keys = keys;
            this.naming = naming;
        }

        @Override
        public void process(Record<byte[], byte[]> record) {
            KeyValueStore<Bytes, byte[]> store = context().getStateStore(storeName);
            try {
                Bytes key = naming.apply(keys.decode(record.key(), record.headers()));
                store.put(key, record.value() == null ? null : encode(record));
                revision.incrementAndGet();
            } catch (BadRecordException e) {
                // Its key names no run, so no observation can be waiting for it.
            }
        }
    }
}
