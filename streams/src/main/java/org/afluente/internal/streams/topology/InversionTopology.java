package org.afluente.internal.streams.topology;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.afluente.avro.InvertedKey;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.streams.state.Observation;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.streams.state.TrajectoryId;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;

/**
 * observations → rekey → by-trajectory → invert → inverted, validation; both steps may write to rejected. The names of
 * the stores and of the repartition topic, and the order of the sub-topologies, are a stored format.
 */
public final class InversionTopology {
    private static final String REPARTITION = "by-trajectory";
    private static final String INVERT = "invert";

    private InversionTopology() {}

    public static String repartitionTopic(ClusterSettings cluster) {
        return cluster.applicationId() + "-" + REPARTITION + "-repartition";
    }

    public static String changelog(ClusterSettings cluster, String store) {
        return cluster.applicationId() + "-" + store + "-changelog";
    }

    public static Topology build(
            ClusterSettings cluster,
            TopicCodecs codecs,
            Remains.Finder remains,
            StateRetention retention,
            int statePartitions,
            TopologyActivity activity) {
        String observations = cluster.name(Topic.OBSERVATIONS);
        ModelCache models = new ModelCache(codecs, activity);
        StreamsBuilder builder = new StreamsBuilder();
        // Other programs may write negative timestamps, at which Streams would stop.
        KStream<Void, RekeyProcessor.Outcome> outcomes = builder.stream(
                        observations,
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                                .withTimestampExtractor((record, streamTime) -> Math.max(0, record.timestamp()))
                                .withName("observations-source"))
                .process(() -> new RekeyProcessor(codecs, observations, activity), Named.as("rekey"));
        outcomes.flatMap((none, outcome) -> outcome.rejected(), Named.as("malformed"))
                .to(
                        cluster.name(Topic.REJECTED),
                        Produced.with(
                                codecs.keys(Topic.REJECTED).serde(),
                                codecs.values(Topic.REJECTED).serde()));
        outcomes.flatMap((none, outcome) -> outcome.accepted(), Named.as("well-formed"))
                .repartition(Repartitioned.with(TrajectoryId.SERDE, Observation.SERDE)
                        .withName(REPARTITION)
                        .withNumberOfPartitions(statePartitions))
                .process(
                        new TrajectoryProcessor.Factory(models, remains, retention, observations, activity),
                        Named.as(INVERT));
        models.addTo(builder, cluster);

        Topology topology = builder.build();
        for (Topic<?, ?> topic : List.of(Topic.REJECTED, Topic.VALIDATION, Topic.INVERTED)) {
            addSink(topology, cluster.name(topic), topic, codecs);
        }
        return topology;
    }

    @SuppressWarnings("removal") // Streams deprecates the one method that a partitioner must implement.
    private static <K extends SpecificRecord, V extends SpecificRecord> void addSink(
            Topology topology, String name, Topic<K, V> topic, TopicCodecs codecs) {
        Serializer<K> keys = codecs.keys(topic).serde().serializer();
        Serializer<V> values = codecs.values(topic).serde().serializer();
        topology.addSink(topic.name(), name, keys, values, InversionTopology::partition, INVERT);
    }

    /** Vectors go to their stage's partition; the producer places the other records by key. */
    private static Optional<Set<Integer>> partition(String topic, Object key, Object value, int partitions) {
        return key instanceof InvertedKey vector
                ? Optional.of(Set.of(StagePartitioner.partition(vector.getStagePosition(), partitions)))
                : Optional.empty();
    }
}
