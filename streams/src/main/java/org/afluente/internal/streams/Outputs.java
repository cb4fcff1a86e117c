package org.afluente.internal.streams;

import java.nio.ByteBuffer;
import java.util.List;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.InvertedValue;
import org.afluente.avro.RejectedKey;
import org.afluente.avro.RejectedValue;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.mapping.Validations;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Sends a processor's results to their sinks, at wall-clock time and without the headers of the input. */
final class Outputs {
    static final String INVERTED = "inverted-sink";
    static final String VALIDATION = "validation-sink";
    private static final int REASON_LENGTH = 2_000;

    private final ProcessorContext<Object, Object> context;
    private final String observationsTopic;
    private final String rejectedSink;

    Outputs(ProcessorContext<Object, Object> context, String observationsTopic, String rejectedSink) {
        this.context = context;
        this.observationsTopic = observationsTopic;
        this.rejectedSink = rejectedSink;
    }

    void send(String child, Object key, Object value) {
        context.forward(new Record<>(key, value, context.currentSystemTimeMs()), child);
    }

    void vector(TrajectoryId id, int stage, double[] values, double[] noise) {
        send(
                INVERTED,
                new InvertedKey(id.run(), id.entityClass().label(), id.source(), id.scenarioId(), stage),
                new InvertedValue(Doubles.of(values), Doubles.of(noise)));
    }

    void validation(TrajectoryId id, NoiseStatistics.Summary noise) {
        List<Finding> warnings = noise.extremeCount() == 0
                ? List.of()
                : List.of(new Finding(
                        "extreme_noise",
                        noise.extremeCount() + " of " + noise.count() + " inverted values lie more than "
                                + (int) NoiseStatistics.EXTREME + " standard deviations from the model",
                        null));
        send(
                VALIDATION,
                Validations.trajectoryKey(id.run(), id.entityClass().label(), id.source(), id.scenarioId()),
                Validations.toAvro(noise, warnings));
    }

    void reject(Origin origin, Rejection rejection) {
        String reason = rejection.reason();
        send(
                rejectedSink,
                new RejectedKey(origin.run(), observationsTopic, origin.partition(), origin.offset()),
                new RejectedValue(
                        rejection.fault().label(),
                        reason.substring(0, Math.min(reason.length(), REASON_LENGTH)),
                        head(origin.key()),
                        head(origin.value()),
                        isTooLong(origin.key()) || isTooLong(origin.value())));
    }

    private static boolean isTooLong(byte @Nullable [] bytes) {
        return bytes != null && bytes.length > Bounds.RECORD_BYTES;
    }

    private static @Nullable ByteBuffer head(byte @Nullable [] bytes) {
        return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, Bounds.RECORD_BYTES));
    }
}
