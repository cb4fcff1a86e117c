package org.afluente.internal.streams.topology;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservationValue;
import org.afluente.avro.RejectedKey;
import org.afluente.avro.RejectedValue;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.Observation;
import org.afluente.internal.streams.state.OriginalRecord;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.streams.state.TrajectoryId;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Rejects what is wrong whatever the model, and keys the rest by trajectory, so that no outside partitioner matters. */
final class RekeyProcessor extends ContextualProcessor<byte[], byte[], Void, RekeyProcessor.Outcome> {
    private static final Pattern RUN_ID = Pattern.compile("[0-9a-f]{16}");

    private final Codec<ObservationKey> keys;
    private final Codec<ObservationValue> values;
    private final String topic;
    private final TopologyActivity activity;
    private PromptCommit promptCommit = new PromptCommit(PromptCommit.Step.REKEY);

    /** The last run id that matched, which most records repeat. */
    private @Nullable String wellFormedRun;

    /** What became of one record: one list holds it, and the other is empty. */
    record Outcome(
            List<KeyValue<TrajectoryId, Observation>> accepted, List<KeyValue<RejectedKey, RejectedValue>> rejected) {}

    RekeyProcessor(TopicCodecs codecs, String topic, TopologyActivity activity) {
        keys = codecs.keys(Topic.OBSERVATIONS);
        values = codecs.values(Topic.OBSERVATIONS);
        this.topic = topic;
        this.activity = activity;
    }

    @Override
    public void init(ProcessorContext<Void, Outcome> context) {
        super.init(context);
        promptCommit = new PromptCommit(PromptCommit.Step.REKEY);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        if (record.key() == null) {
            reject(
                    origin(record, ""),
                    RejectionCode.NULL_KEY.because("The record has no key. Send it with an ObservationKey."));
            return;
        }
        ObservationKey key;
        try {
            key = keys.decode(record.key(), record.headers());
        } catch (BadRecordException e) {
            reject(origin(record, ""), undecodable("key", e));
            return;
        }
        String run = key.getRun();
        OriginalRecord origin = origin(record, run.substring(0, Math.min(run.length(), StateRetention.SOURCE_BYTES)));
        Rejection rejection = rekey(record, key, origin);
        if (rejection != null) {
            reject(origin, rejection);
        }
    }

    /** Sends the record on under its trajectory and returns null, or returns what is wrong with it. */
    private @Nullable Rejection rekey(Record<byte[], byte[]> record, ObservationKey key, OriginalRecord origin) {
        if (record.value() == null) {
            return RejectionCode.NULL_VALUE.because(
                    "The record has no value. Send it with an ObservationValue, since an observation cannot be withdrawn.");
        }
        if (record.key().length + record.value().length > StateRetention.RECORD_BYTES) {
            return RejectionCode.TOO_LARGE.because("The record has more than " + StateRetention.RECORD_BYTES
                    + " bytes. Send its stages in several records.");
        }
        if (key.getSource().getBytes(StandardCharsets.UTF_8).length > StateRetention.SOURCE_BYTES) {
            return RejectionCode.TOO_LARGE.because("The name of the source has more than " + StateRetention.SOURCE_BYTES
                    + " bytes. Use a shorter one.");
        }
        if (!key.getRun().equals(wellFormedRun) && !RUN_ID.matcher(key.getRun()).matches()) {
            return RejectionCode.UNKNOWN_RUN.because(
                    "A run id is 16 lower-case hexadecimal digits, as `afluente runs` shows it.");
        }
        wellFormedRun = key.getRun();
        Optional<EntityClass> entityClass = Labelled.parse(EntityClass.class, key.getEntityClass());
        if (entityClass.isEmpty()) {
            return RejectionCode.UNKNOWN_CLASS.because(
                    "The class must be inflow, load or ncs, not '" + key.getEntityClass() + "'.");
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
            Observation observation = Observation.of(key.getEntityId(), firstStage, series, origin);
            forward(new Outcome(List.of(KeyValue.pair(id, observation)), List.of()));
            promptCommit.afterRecord(context(), observation, record.timestamp(), true);
        }
        return rejection;
    }

    private void reject(OriginalRecord origin, Rejection rejection) {
        forward(new Outcome(List.of(), List.of(rejection.toRecord(topic, origin))));
        activity.rejected(topic, origin, rejection);
    }

    private void forward(Outcome outcome) {
        context().forward(new Record<>(null, outcome, context().currentSystemTimeMs()));
    }

    private static @Nullable Rejection check(int firstStage, double[] series) {
        if (series.length == 0) {
            return RejectionCode.NO_VALUES.because("The list of values is empty. Send at least one.");
        }
        if (firstStage < 0 || (long) firstStage + series.length > SizeLimits.STAGES) {
            long stage = firstStage < 0 ? firstStage : (long) firstStage + series.length - 1;
            return RejectionCode.UNKNOWN_STAGE.because(
                    "No run has a stage at position " + stage + ". Positions count from 0.");
        }
        for (int i = 0; i < series.length; i++) {
            if (!Double.isFinite(series[i])) {
                return RejectionCode.NOT_FINITE.because("The value at stage position " + (firstStage + i) + " is "
                        + series[i] + ". Send the record again with a number.");
            }
            if (Math.abs(series[i]) > NoiseStatistics.LARGEST_VALUE) {
                return RejectionCode.OUT_OF_RANGE.because(
                        "The value at stage position " + (firstStage + i) + " is " + Text.number(series[i])
                                + ", which would overflow the lags and the statistics. Send the record again with the right value.");
            }
        }
        return null;
    }

    private static Rejection undecodable(String side, BadRecordException e) {
        return RejectionCode.UNDECODABLE.because("The " + side + " cannot be decoded: " + e.getMessage()
                + ". Write it as Avro with the topic's schema, through the schema registry.");
    }

    private OriginalRecord origin(Record<byte[], byte[]> record, String run) {
        RecordMetadata where = context().recordMetadata().orElseThrow();
        return new OriginalRecord(run, where.partition(), where.offset(), record.key(), record.value());
    }
}
