package org.afluente.internal.streams.topology;

import java.util.List;
import org.afluente.avro.InvertedValue;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Validations;
import org.afluente.internal.streams.state.ClassModel;
import org.afluente.internal.streams.state.Observation;
import org.afluente.internal.streams.state.OriginalRecord;
import org.afluente.internal.streams.state.TrajectoryId;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Sends a partition's results to their sinks, at wall-clock time and without the headers of the input. */
final class ResultSinks {
    private final ProcessorContext<SpecificRecord, SpecificRecord> context;
    private final String observationsTopic;
    private final TopologyActivity activity;
    private long sent;

    ResultSinks(
            ProcessorContext<SpecificRecord, SpecificRecord> context,
            String observationsTopic,
            TopologyActivity activity) {
        this.context = context;
        this.observationsTopic = observationsTopic;
        this.activity = activity;
    }

    /** Records of every kind, so far. */
    long sent() {
        return sent;
    }

    void vector(TrajectoryId id, ClassModel model, int stage, double[] values, double[] noise) {
        send(Topic.INVERTED, id.vectorKey(stage), new InvertedValue(Doubles.of(values), Doubles.of(noise)));
        activity.inverted();
        for (int entity = 0; entity < noise.length; entity++) {
            if (model.judged() && Math.abs(noise[entity]) > NoiseStatistics.IMPLAUSIBLE) {
                activity.implausible(id, model.entityIds()[entity], stage, values[entity], noise[entity]);
            }
        }
    }

    void validation(TrajectoryId id, ClassModel model, NoiseStatistics.Summary noise) {
        String extreme = noise.extremeCount() + " of " + noise.count() + " inverted values lie more than "
                + (int) NoiseStatistics.EXTREME + " standard deviations from the model";
        List<Finding> warnings = noise.extremeCount() == 0 || !model.judged()
                ? List.of()
                : List.of(new Finding("extreme_noise", extreme, null));
        send(Topic.VALIDATION, id.statisticsKey(), Validations.toAvro(noise, warnings));
    }

    void reject(TrajectoryId id, Observation observation, Rejection rejection) {
        OriginalRecord origin = observation.origin(id.run());
        var record = rejection.toRecord(observationsTopic, origin);
        send(Topic.REJECTED, record.key, record.value);
        activity.rejected(observationsTopic, origin, rejection);
    }

    /** Each sink has the name of its topic. */
    private <K extends SpecificRecord, V extends SpecificRecord> void send(Topic<K, V> topic, K key, V value) {
        context.forward(new Record<>(key, value, context.currentSystemTimeMs()), topic.name());
        sent++;
    }
}
