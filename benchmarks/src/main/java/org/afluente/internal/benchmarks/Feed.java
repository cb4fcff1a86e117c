package org.afluente.internal.benchmarks;

import java.util.Map;
import java.util.SplittableRandom;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservationValue;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.codec.Codec;
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;

/** Publishes a model of 155 hydros and 120 stages, then sends inflows for it. */
final class Feed implements AutoCloseable {
    static final int HYDROS = 155;
    static final int STAGES = 120;

    enum Shape {
        /** Whole series, as {@code publish} sends them. */
        TRAJECTORY_TO_A_PARTITION,
        /** Whole series, placed by Kafka's default partitioner, as an outside producer sends them. */
        SERIES_BY_KEY,
        SINGLE_VALUES_BY_KEY;

        int recordsPerScenario() {
            return this == SINGLE_VALUES_BY_KEY ? HYDROS * STAGES : HYDROS;
        }
    }

    private final ClusterSettings connection;
    private final Shape shape;
    private final String run;
    private final TopicCodecs wire;
    private final KafkaProducer<byte[], byte[]> producer;
    private final SplittableRandom random = new SplittableRandom(1);
    private int scenariosSent;

    Feed(ClusterSettings connection, Shape shape, boolean transactional) {
        this.shape = shape;
        this.connection = connection;
        run = Publisher.publish(
                        connection, Studies.given(HYDROS, STAGES, 1, 1, Scheme.IN_SAMPLE), PublishOptions.whole(1))
                .run();
        wire = new TopicCodecs(connection);
        producer = transactional ? Cluster.transactionalProducer(connection) : Cluster.producer(connection, Map.of());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost record shows as a vector that never comes.
    void send(int scenario, int hydro, int firstStage, int stages) {
        Headers headers = Codec.noHeaders();
        ObservationKey key = new ObservationKey(run, EntityClass.INFLOW.label(), "feed", scenario, hydro);
        ObservationValue value = new ObservationValue(
                firstStage, Doubles.of(random.doubles(stages, 70, 130).toArray()));
        producer.send(new ProducerRecord<>(
                connection.name(Topic.OBSERVATIONS),
                shape == Shape.TRAJECTORY_TO_A_PARTITION ? Integer.valueOf(scenario % connection.partitions()) : null,
                wire.keys(Topic.OBSERVATIONS).encode(key, headers),
                wire.values(Topic.OBSERVATIONS).encode(value, headers)));
    }

    /** In one transaction, so that the topology sees it all at once. Returns the scenarios sent so far. */
    int sendBacklog(int scenarios) {
        producer.beginTransaction();
        int stages = shape == Shape.SINGLE_VALUES_BY_KEY ? 1 : STAGES;
        for (int first = 0; first < STAGES; first += stages) {
            for (int series = 0; series < scenarios * HYDROS; series++) {
                send(scenariosSent + series / HYDROS, series % HYDROS, first, stages);
            }
        }
        producer.commitTransaction();
        scenariosSent += scenarios;
        return scenariosSent;
    }

    void flush() {
        producer.flush();
    }

    @Override
    public void close() {
        producer.close();
        wire.close();
    }
}
