package org.afluente.internal.schemas.kafka;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.afluente.avro.BackwardKey;
import org.afluente.avro.BackwardValue;
import org.afluente.avro.CorrelationKey;
import org.afluente.avro.CorrelationValue;
import org.afluente.avro.EditionKey;
import org.afluente.avro.EditionValue;
import org.afluente.avro.ForecastKey;
import org.afluente.avro.ForecastValue;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.ForwardValue;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.InvertedValue;
import org.afluente.avro.MeasurementKey;
import org.afluente.avro.MeasurementValue;
import org.afluente.avro.ModelKey;
import org.afluente.avro.ModelValue;
import org.afluente.avro.NodeKey;
import org.afluente.avro.NodeValue;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservationValue;
import org.afluente.avro.OpeningKey;
import org.afluente.avro.OpeningValue;
import org.afluente.avro.OutlookKey;
import org.afluente.avro.OutlookValue;
import org.afluente.avro.PartKey;
import org.afluente.avro.PartValue;
import org.afluente.avro.RejectedKey;
import org.afluente.avro.RejectedValue;
import org.afluente.avro.RollerKey;
import org.afluente.avro.RollerValue;
import org.afluente.avro.RunKey;
import org.afluente.avro.RunValue;
import org.afluente.avro.ValidationKey;
import org.afluente.avro.ValidationValue;
import org.apache.avro.specific.SpecificRecord;

/** One of Afluente's topics. {@link ClusterSettings#name} gives its full name. */
public record Topic<K extends SpecificRecord, V extends SpecificRecord>(
        String name, Class<K> keyType, Class<V> valueType, Kind kind) {
    public enum Kind {
        /** One partition that keeps the latest value of each key for ever. */
        COMPACTED,
        /** One partition. */
        SINGLE,
        /** One partition that keeps every record for ever, stamped with the time at which it came. */
        JOURNAL,
        /** Many partitions, and a record may be on any. */
        SPREAD,
        /** Many partitions, chosen by {@link StagePartitioner}. */
        BY_STAGE
    }

    public static final Topic<RunKey, RunValue> RUNS =
            new Topic<>("runs", RunKey.class, RunValue.class, Kind.COMPACTED);
    public static final Topic<PartKey, PartValue> PARTS =
            new Topic<>("parts", PartKey.class, PartValue.class, Kind.COMPACTED);
    public static final Topic<ModelKey, ModelValue> MODELS =
            new Topic<>("models", ModelKey.class, ModelValue.class, Kind.COMPACTED);
    public static final Topic<CorrelationKey, CorrelationValue> CORRELATIONS =
            new Topic<>("correlations", CorrelationKey.class, CorrelationValue.class, Kind.COMPACTED);
    public static final Topic<ValidationKey, ValidationValue> VALIDATION =
            new Topic<>("validation", ValidationKey.class, ValidationValue.class, Kind.SINGLE);
    public static final Topic<ObservationKey, ObservationValue> OBSERVATIONS =
            new Topic<>("observations", ObservationKey.class, ObservationValue.class, Kind.SPREAD);
    public static final Topic<InvertedKey, InvertedValue> INVERTED =
            new Topic<>("inverted", InvertedKey.class, InvertedValue.class, Kind.BY_STAGE);
    public static final Topic<OpeningKey, OpeningValue> OPENINGS =
            new Topic<>("openings", OpeningKey.class, OpeningValue.class, Kind.BY_STAGE);
    public static final Topic<ForwardKey, ForwardValue> FORWARD =
            new Topic<>("forward", ForwardKey.class, ForwardValue.class, Kind.BY_STAGE);
    public static final Topic<BackwardKey, BackwardValue> BACKWARD =
            new Topic<>("backward", BackwardKey.class, BackwardValue.class, Kind.BY_STAGE);
    public static final Topic<NodeKey, NodeValue> NODES =
            new Topic<>("nodes", NodeKey.class, NodeValue.class, Kind.BY_STAGE);
    public static final Topic<RejectedKey, RejectedValue> REJECTED =
            new Topic<>("rejected", RejectedKey.class, RejectedValue.class, Kind.SINGLE);

    public static final Topic<MeasurementKey, MeasurementValue> MEASUREMENTS =
            new Topic<>("measurements", MeasurementKey.class, MeasurementValue.class, Kind.JOURNAL);
    public static final Topic<ForecastKey, ForecastValue> FORECASTS =
            new Topic<>("forecasts", ForecastKey.class, ForecastValue.class, Kind.COMPACTED);
    public static final Topic<EditionKey, EditionValue> EDITIONS =
            new Topic<>("editions", EditionKey.class, EditionValue.class, Kind.COMPACTED);
    public static final Topic<OutlookKey, OutlookValue> OUTLOOKS =
            new Topic<>("outlooks", OutlookKey.class, OutlookValue.class, Kind.COMPACTED);
    public static final Topic<RollerKey, RollerValue> ROLLERS =
            new Topic<>("rollers", RollerKey.class, RollerValue.class, Kind.COMPACTED);

    /** The topics whose keys name a study. Only what works with editions may need them. */
    public static final List<Topic<?, ?>> OF_STUDIES = List.of(MEASUREMENTS, FORECASTS, EDITIONS, OUTLOOKS, ROLLERS);

    /** All the topics whose keys name a run. */
    public static final List<Topic<?, ?>> ALL = List.of(
            RUNS,
            PARTS,
            MODELS,
            CORRELATIONS,
            VALIDATION,
            OBSERVATIONS,
            INVERTED,
            OPENINGS,
            FORWARD,
            BACKWARD,
            NODES,
            REJECTED);

    public static Stream<Topic<?, ?>> known() {
        return Stream.concat(ALL.stream(), OF_STUDIES.stream());
    }

    /** Among those of runs. */
    public static Optional<Topic<?, ?>> named(String name) {
        return ALL.stream().filter(topic -> topic.name.equals(name)).findFirst();
    }
}
