package org.afluente.internal.producer;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.afluente.avro.ObservationKey;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.producer.records.RunRecords;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.schemas.avro.FlatWriter;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryRetry;

/** Turns any stretch of a run into records that are ready to send. Safe for several threads. */
final class StretchEncoder {
    /** A larger tree is not kept a second time, as bytes. */
    private static final long LARGEST_ENCODED_TREE_BYTES = 32 << 20;

    private final TopicCodecs codecs;
    private final RunRecords records;

    /** The value of each opening that a pass has taken, by opening and then stage. Empty where the tree is too large. */
    private final AtomicReferenceArray<byte[]> openingValues;

    StretchEncoder(TopicCodecs codecs, RunRecords records) {
        this.codecs = codecs;
        this.records = records;
        long places = (long) records.run.stages().size()
                * records.run.stages().stream().mapToInt(Stage::openings).max().orElse(0);
        boolean fits = places * (records.run.slots().size() + 4) * Double.BYTES <= LARGEST_ENCODED_TREE_BYTES;
        openingValues = new AtomicReferenceArray<>(fits ? (int) places : 0);
    }

    /** Overwrites the {@code spare} records, which Kafka has copied, so that encoding allocates no arrays. */
    List<Encoded> encode(Part stretch, List<Encoded> spare) {
        FlatWriter.Forward writer = stretch.topic().equals(Topic.FORWARD) && records.run.graph() == null
                ? RegistryRetry.FOR_30_SECONDS
                        .call(() -> codecs.forwardWriter(records.run.id()))
                        .orElse(null)
                : null;
        List<Encoded> encoded = new ArrayList<>(stretch.size());
        if (writer != null) {
            records.forwardVectors(
                    stretch.first(),
                    stretch.end(),
                    vector -> encoded.add(forward(writer, vector, at(spare, encoded.size()))));
            return encoded;
        }
        Encoded.Encoder<?, ?> encoder = new Encoded.Encoder<>(codecs, stretch.topic());
        boolean byStage = stretch.topic().kind() == Topic.Kind.BY_STAGE;
        records.make(stretch, (key, value) -> {
            int index = encoded.size();
            // A trajectory's series share a partition, so they reach the topology together and need not wait there.
            int spread = key instanceof ObservationKey series
                    ? series.getScenarioId()
                    : byStage ? stretch.section().stageOf(stretch.first() + index) : 0;
            encoded.add(encoder.encodeOver(at(spare, index).spareValue(), spread, key, value));
        });
        return encoded;
    }

    private Encoded forward(FlatWriter.Forward writer, ForwardVector vector, Encoded spare) {
        byte[] key = writer.key(vector, spare.key());
        long place = (long) vector.opening * records.run.stages().size() + vector.stage;
        if (!vector.isOpening || vector.values != null || place >= openingValues.length()) {
            return new Encoded(vector.stage, key, writer.value(vector, spare.spareValue()), null, false);
        }
        byte[] value = openingValues.get((int) place);
        if (value == null) {
            value = writer.value(vector, Encoded.NONE.value());
            openingValues.set((int) place, value);
        }
        return new Encoded(vector.stage, key, value, null, true);
    }

    private static Encoded at(List<Encoded> spare, int index) {
        return index < spare.size() ? spare.get(index) : Encoded.NONE;
    }
}
