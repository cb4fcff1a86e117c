package org.afluente.internal.streams;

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
import org.afluente.avro.ModelKey;
import org.afluente.avro.ModelValue;
import org.afluente.avro.RunKey;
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
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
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
final class Catalog {
    private static final String RUNS = "runs";
    private static final String MODELS = "models";
    private static final String SCHEMA_HEADER = "__value_schema_id";
    private static final int CLASSES_IN_HEAP = 32;

    private final Codecs codecs;
    private final AtomicLong revision = new AtomicLong();
    /** Never stale, as a run's id is a digest of its model. */
    private final Map<ClassOfRun, ClassModel> recent = new LinkedHashMap<>(CLASSES_IN_HEAP, 0.75f, true);

    private final Set<String> lostRuns = ConcurrentHashMap.newKeySet();

    private record ClassOfRun(String run, EntityClass entityClass) {}

    Catalog(Codecs codecs) {
        this.codecs = codecs;
    }

    void addTo(StreamsBuilder builder, ClusterSettings connection) {
        add(builder, RUNS, connection, Topic.RUNS, (RunKey key) -> runKey(key.getRun()));
        add(
                builder,
                MODELS,
                connection,
                Topic.MODELS,
                (ModelKey key) -> modelKey(key.getRun(), key.getEntityClass(), key.getEntityId()));
    }

    private <K extends SpecificRecord> void add(
            StreamsBuilder builder,
            String store,
            ClusterSettings connection,
            Topic<K, ?> topic,
            Function<K, Bytes> naming) {
        builder.addGlobalStore(
                ByteStores.persistent(store).withLoggingDisabled(),
                connection.name(topic),
                Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                        .withTimestampExtractor(new WallclockTimestampExtractor())
                        .withName(store + "-catalog"),
                () -> new Filer<>(store, codecs.keys(topic), naming));
    }

    /** Changes whenever a manifest or a model arrives. */
    long revision() {
        return revision.get();
    }

    /** Null until the manifest and the model of every entity of the class are there. */
    synchronized @Nullable ClassModel find(TrajectoryId id, ProcessorContext<?, ?> context) {
        ClassOfRun wanted = new ClassOfRun(id.run(), id.entityClass());
        ClassModel model = recent.computeIfAbsent(
                wanted, unused -> load(wanted, context.getStateStore(RUNS), context.getStateStore(MODELS)));
        if (recent.size() > CLASSES_IN_HEAP) {
            recent.remove(recent.keySet().iterator().next());
        }
        return model;
    }

    /**
     * For a model that another instance has seen, and this one is about to read. Null if it does not come, which means
     * that it was removed from its topic; that run is not waited for again.
     */
    @Nullable
    ClassModel await(TrajectoryId id, ProcessorContext<?, ?> context, Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        while (!lostRuns.contains(id.run()) && System.nanoTime() < deadline) {
            ClassModel model = find(id, context);
            if (model != null) {
                return model;
            }
            KafkaErrors.pause(Duration.ofMillis(20));
        }
        lostRuns.add(id.run());
        return null;
    }

    private @Nullable ClassModel load(
            ClassOfRun wanted, KeyValueStore<Bytes, byte[]> runs, KeyValueStore<Bytes, byte[]> models) {
        RunValue manifest = decode(codecs.values(Topic.RUNS), runs.get(runKey(wanted.run())));
        if (manifest == null || manifest.getFormat() != Manifests.FORMAT) {
            return null;
        }
        String label = wanted.entityClass().label();
        int[] ids = slotIds(manifest, wanted.entityClass());
        int stages = manifest.getStages().size();
        Dynamics[] dynamics = new Dynamics[ids.length];
        // Last first: while the models are still arriving, that fails before anything is decoded.
        for (int entity = ids.length - 1; entity >= 0; entity--) {
            ModelValue model =
                    decode(codecs.values(Topic.MODELS), models.get(modelKey(wanted.run(), label, ids[entity])));
            if (model == null || !spans(model, stages)) {
                return null;
            }
            dynamics[entity] = Models.dynamics(model);
        }
        return ClassModel.of(ids, dynamics, Manifests.transitions(manifest));
    }

    static int[] slotIds(RunValue manifest, EntityClass entityClass) {
        return manifest.getClasses().stream()
                .filter(layout -> layout.getEntityClass().equals(entityClass.label()))
                .map(ClassLayout::getSlotIds)
                .findFirst()
                .map(Manifests::ints)
                .orElse(new int[0]);
    }

    private static boolean spans(ModelValue model, int stages) {
        return model.getBase().size() == stages
                && model.getSigma().size() == stages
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
        return Stored.allocate(Integer.BYTES + schema.length + record.value().length)
                .putInt(schema.length)
                .put(schema)
                .put(record.value())
                .array();
    }

    private static <V> @Nullable V decode(Codec<V> codec, byte @Nullable [] stored) {
        if (stored == null) {
            return null;
        }
        ByteBuffer buffer = Stored.open(stored);
        byte[] schema = Stored.take(buffer, buffer.getInt());
        RecordHeaders headers = new RecordHeaders();
        if (schema.length > 0) {
            headers.add(SCHEMA_HEADER, schema);
        }
        try {
            return codec.decode(Stored.take(buffer, buffer.remaining()), headers);
        } catch (BadRecordException e) {
            return null;
        }
    }

    /** Files a record under a key that does not depend on the schema id. */
    private final class Filer<K> extends ContextualProcessor<byte[], byte[], Void, Void> {
        private final String storeName;
        private final Codec<K> keys;
        private final Function<K, Bytes> naming;

        Filer(String storeName, Codec<K> keys, Function<K, Bytes> naming) {
            this.storeName = storeName;
            this.keys = keys;
            this.naming = naming;
        }

        @Override
        public void process(Record<byte[], byte[]> record) {
            K key;
            try {
                key = keys.decode(record.key(), record.headers());
            } catch (BadRecordException e) {
                return; // It names no run, so no observation can be waiting for it.
            }
            KeyValueStore<Bytes, byte[]> store = context().getStateStore(storeName);
            store.put(naming.apply(key), record.value() == null ? null : encode(record));
            revision.incrementAndGet();
        }
    }
}
