package org.afluente.internal.streams.topology;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.ModelKey;
import org.afluente.avro.ModelValue;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.schemas.mapping.Models;
import org.afluente.internal.streams.state.ClassModel;
import org.afluente.internal.streams.state.StateFormat;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Builds a class's model from records of the runs and models topics that were kept undecoded.
 *
 * @param entries gives the {@link #entry} that a topic has under a {@link #name}, or null
 */
public record StoredModels(TopicCodecs codecs, BiFunction<Topic<?, ?>, Bytes, byte @Nullable []> entries) {
    private static final String SCHEMA_HEADER = "__value_schema_id";

    /** The manifest or a model is there, and this release cannot invert with it. The message says why. */
    public static final class UnusableModelException extends Exception {
        private static final long serialVersionUID = 1;

        UnusableModelException(String message, @Nullable Throwable cause) {
            super(message, cause);
        }
    }

    /** A name of our own for a manifest's or a model's key, whose bytes in Kafka vary with the schema id. */
    public static Bytes name(SpecificRecord key) {
        String name = key instanceof ModelKey model
                ? model.getRun() + "/" + model.getEntityClass() + "/" + model.getEntityId()
                : Section.runOf(key);
        return Bytes.wrap(name.getBytes(StandardCharsets.UTF_8));
    }

    /** A value with the one header that decoding it may need. */
    public static byte[] entry(byte[] value, Headers headers) {
        Header header = headers.lastHeader(SCHEMA_HEADER);
        byte[] schema = header == null || header.value() == null ? new byte[0] : header.value();
        return StateFormat.allocate(Integer.BYTES + schema.length + value.length)
                .putInt(schema.length)
                .put(schema)
                .put(value)
                .array();
    }

    /** The entities of the class that take noise; null until the manifest is there. */
    public int @Nullable [] slotIds(String run, EntityClass entityClass) throws UnusableModelException {
        RunValue manifest = manifest(run);
        return manifest == null ? null : slotIds(manifest, entityClass);
    }

    /** Null until the manifest and the model of every entity of the class are there. */
    public @Nullable ClassModel load(String run, EntityClass entityClass) throws UnusableModelException {
        RunValue manifest = manifest(run);
        if (manifest == null) {
            return null;
        }
        int[] ids = slotIds(manifest, entityClass);
        Dynamics[] dynamics = new Dynamics[ids.length];
        // The last entity's model arrives last, so starting there finds an incomplete run before any is decoded.
        for (int entity = ids.length - 1; entity >= 0; entity--) {
            String what = "The model of " + entityClass.describe(ids[entity]) + " of run " + run;
            ModelKey key = new ModelKey(run, entityClass.label(), ids[entity]);
            ModelValue model = read(what, Topic.MODELS, key);
            if (model == null) {
                return null;
            }
            if (model.getBase().size() != manifest.getStages().size()) {
                throw new UnusableModelException(what + " does not have the stages of its manifest.", null);
            }
            dynamics[entity] =
                    mapping(what + " is invalid: ", () -> Models.dynamics(key, model, Manifests.law(manifest)));
        }
        return ClassModel.of(
                ids,
                dynamics,
                mapping(manifestOf(run) + " is invalid: ", () -> Manifests.transitions(manifest)),
                manifest.getGraph() != null && manifest.getGraph().getTrainingEnumerated());
    }

    private @Nullable RunValue manifest(String run) throws UnusableModelException {
        RunValue manifest = read(manifestOf(run), Topic.RUNS, new RunKey(run));
        return manifest == null ? null : mapping("", () -> Manifests.requireKnownFormat(run, manifest));
    }

    private static String manifestOf(String run) {
        return "The manifest of run " + run;
    }

    private static int[] slotIds(RunValue manifest, EntityClass entityClass) {
        return manifest.getClasses().stream()
                .filter(layout -> layout.getEntityClass().equals(entityClass.label()))
                .map(ClassLayout::getSlotIds)
                .findFirst()
                .map(Manifests::ints)
                .orElse(new int[0]);
    }

    /** A mapping does no I/O, so whatever it throws is the record's fault, and must not stop other runs. */
    private static <T> T mapping(String lead, Supplier<T> mapping) throws UnusableModelException {
        try {
            return mapping.get();
        } catch (RuntimeException e) {
            throw new UnusableModelException(lead + e.getMessage(), e);
        }
    }

    private <K extends SpecificRecord, V extends SpecificRecord> @Nullable V read(String what, Topic<K, V> topic, K key)
            throws UnusableModelException {
        byte[] stored = entries.apply(topic, name(key));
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
            throw new UnusableModelException(what + " cannot be decoded: " + e.getMessage() + ".", e);
        }
    }
}
