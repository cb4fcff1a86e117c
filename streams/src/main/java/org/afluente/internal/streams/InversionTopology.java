package org.afluente.internal.streams;

import java.util.Optional;
import java.util.Set;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.InvertedValue;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.StagePartitioner;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.jspecify.annotations.Nullable;

/**
 * observations → rekey → by-trajectory → invert → inverted, validation; both steps may write to rejected. The names of
 * the stores and of the repartition topic, and the order of the sub-topologies, are a stored format.
 */
final class InversionTopology {
    private static final String REPARTITION = "by-trajectory";
    /** The node that Streams puts before a repartition topic. */
    static final String REPARTITION_ENTRY = REPARTITION + "-repartition-filter";

    private InversionTopology() {}

    static String repartitionTopic(ClusterSettings connection) {
        return connection.applicationId() + "-" + REPARTITION + "-repartition";
    }

    static String changelog(ClusterSettings connection, String store) {
        return connection.applicationId() + "-" + store + "-changelog";
    }

    @SuppressWarnings("removal") // Streams deprecates the one method that a partitioner must implement.
    static Topology build(ClusterSettings connection, Codecs codecs, Bounds bounds, int statePartitions) {
        String observations = connection.name(Topic.OBSERVATIONS);
        Catalog catalog = new Catalog(codecs);
        StreamsBuilder builder = new StreamsBuilder();
        // A stranger's timestamps may be negative, which Streams would stop at.
        KStream<Object, Object> rekeyed = builder.stream(
                        observations,
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                                .withTimestampExtractor((record, streamTime) -> Math.max(0, record.timestamp()))
                                .withName("observations-source"))
                .process(() -> new Rekeyer(codecs, observations), Named.as(Rekeyer.NAME));
        asBytes(rekeyed)
                .repartition(Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray())
                        .withName(REPARTITION)
                        .withNumberOfPartitions(statePartitions))
                .process(new Inverter.Factory(catalog, bounds, observations), Named.as(Inverter.NAME));
        catalog.addTo(builder, connection);

        Topology topology = builder.build();
        Sinks sinks = new Sinks(topology, connection, codecs);
        sinks.add(Rekeyer.REJECTED_SINK, Topic.REJECTED, null, Rekeyer.NAME);
        sinks.add(Inverter.REJECTED_SINK, Topic.REJECTED, null, Inverter.NAME);
        sinks.add(Outputs.VALIDATION, Topic.VALIDATION, null, Inverter.NAME);
        sinks.add(Outputs.INVERTED, Topic.INVERTED, InversionTopology::byStage, Inverter.NAME);
        return topology;
    }

    @SuppressWarnings("unchecked") // The rekeyer names the child of each record, and this one gets only bytes.
    private static KStream<byte[], byte[]> asBytes(KStream<?, ?> stream) {
        return (KStream<byte[], byte[]>) stream;
    }

    private static Optional<Set<Integer>> byStage(String topic, InvertedKey key, InvertedValue value, int partitions) {
        return Optional.of(Set.of(StagePartitioner.partition(key.getStagePosition(), partitions)));
    }

    private record Sinks(Topology topology, ClusterSettings connection, Codecs codecs) {
        <K extends SpecificRecord, V extends SpecificRecord> void add(
                String name, Topic<K, V> topic, @Nullable StreamPartitioner<K, V> partitioner, String parent) {
            topology.addSink(
                    name,
                    connection.name(topic),
                    codecs.keys(topic).serde().serializer(),
                    codecs.values(topic).serde().serializer(),
                    partitioner,
                    parent);
        }
    }
}
