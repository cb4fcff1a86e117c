package org.afluente.internal.streams;

import static org.afluente.internal.streams.Rejection.because;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservationValue;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Rejects what is wrong whatever the model, and keys the rest by trajectory, so that no outside partitioner matters. */
final class Rekeyer implements Processor<byte[], byte[], Object, Object> {
    static final String NAME = "rekey";
    static final String REJECTED_SINK = "malformed-sink";
    private static final int RUN_ID_LENGTH = 16;

    private final Codec<ObservationKey> keys;
    private final Codec<ObservationValue> values;
    private final String topic;
    private ProcessorContext<Object, Object> context;
    private PromptCommit promptCommit;
    private Outputs outputs;

    @SuppressWarnings("NullAway.Init") // Streams calls init first.
    Rekeyer(Codecs codecs, String topic) {
        keys = codecs.keys(Topic.OBSERVATIONS);
        values = codecs.values(Topic.OBSERVATIONS);
        this.topic = topic;
    }

    @Override
    public void init(ProcessorContext<Object, Object> context) {
        this.context = context;
        promptCommit = new PromptCommit(context);
        outputs = new Outputs(context, topic, REJECTED_SINK);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        if (record.key() == null) {
            outputs.reject(origin(record, ""), because(Fault.NULL_KEY, "The record has no key."));
            return;
        }
        ObservationKey key;
        try {
            key = keys.decode(record.key(), record.headers());
        } catch (BadRecordException e) {
            outputs.reject(origin(record, ""), undecodable("key", e));
            return;
        }
        Origin origin =
                origin(record, key.getRun().substring(0, Math.min(key.getRun().length(), Bounds.SOURCE_BYTES)));
        Rejection rejection = rekey(record, key, origin);
        if (rejection != null) {
            outputs.reject(origin, rejection);
        }
    }

    private @Nullable Rejection rekey(Record<byte[], byte[]> record, ObservationKey key, Origin origin) {
        if (record.value() == null) {
            return because(Fault.NULL_VALUE, "The record has no value.");
        }
        if (record.key().length + record.value().length > Bounds.RECORD_BYTES) {
            return because(Fault.TOO_LARGE, "The record has more than " + Bounds.RECORD_BYTES + " bytes.");
        }
        if (key.getSource().getBytes(StandardCharsets.UTF_8).length > Bounds.SOURCE_BYTES) {
            return because(Fault.TOO_LARGE, "The name of the source has more than " + Bounds.SOURCE_BYTES + " bytes.");
        }
        if (!isRunId(key.getRun())) {
            return because(
                    Fault.UNKNOWN_RUN, "A run id is 16 lower-case hexadecimal digits, as `afluente runs` shows it.");
        }
        Optional<EntityClass> entityClass = Labelled.parse(EntityClass.class, key.getEntityClass());
        if (entityClass.isEmpty()) {
            return because(
                    Fault.UNKNOWN_CLASS, "The class must be inflow, load or ncs, not '" + key.getEntityClass() + "'.");
        }
        ObservationValue value;
        try {
            value = values.decode(record.value(), record.headers());
        } catch (BadRecordException e) {
            return undecodable("value", e);
        }
        int firstStage = value.getFirstStagePosition();
        double[] series = Doubles.array(value.getValues());
        Rejection rejection = check(firstStage, series);
        if (rejection == null) {
            TrajectoryId id = new TrajectoryId(key.getRun(), entityClass.get(), key.getSource(), key.getScenarioId());
            outputs.send(
                    InversionTopology.REPARTITION_ENTRY,
                    id.encode(),
                    Observation.encode(key.getEntityId(), firstStage, series, origin));
            promptCommit.afterRecordOf(series.length, record.timestamp());
        }
        return rejection;
    }

    private static @Nullable Rejection check(int firstStage, double[] series) {
        if (series.length == 0) {
            return because(Fault.NO_VALUES, "The list of values is empty.");
        }
        if (firstStage < 0 || (long) firstStage + series.length > SizeLimits.STAGES) {
            long stage = firstStage < 0 ? firstStage : (long) firstStage + series.length - 1;
            return because(
                    Fault.UNKNOWN_STAGE, "No run has a stage at position " + stage + ". Positions count from 0.");
        }
        for (int i = 0; i < series.length; i++) {
            if (!Double.isFinite(series[i])) {
                return because(
                        Fault.NOT_FINITE, "The value at stage position " + (firstStage + i) + " is " + series[i] + ".");
            }
        }
        return null;
    }

    private static boolean isRunId(String run) {
        for (int i = 0; i < run.length(); i++) {
            char digit = run.charAt(i);
            if ((digit < '0' || digit > '9') && (digit < 'a' || digit > 'f')) {
                return false;
            }
        }
        return run.length() == RUN_ID_LENGTH;
    }

    private static Rejection undecodable(String side, BadRecordException e) {
        return because(Fault.UNDECODABLE, "The " + side + " cannot be decoded: " + e.getMessage() + ".");
    }

    private Origin origin(Record<byte[], byte[]> record, String run) {
        RecordMetadata where = context.recordMetadata().orElseThrow();
        return new Origin(run, where.partition(), where.offset(), record.key(), record.value());
    }
}
