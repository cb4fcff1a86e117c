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
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;

/** Publishes a model of 155 hydros and 120 stages, then sends inflows for it as publish does: a trajectory to a partition. */
final class Feed implements AutoCloseable {
    static final int HYDROS = 155;
    static final int STAGES = 120;

    private final ClusterSettings connection;
    private final String run;
    private final TopicCodecs wire;
    private final KafkaProducer<byte[], byte[]> producer;
    private final SplittableRandom random = new SplittableRandom(1);
    private int scenariosSent;

    Feed(ClusterSettings connection, boolean transactional) {
        this.connection = connection;
        run = Publisher.publish(
                        connection, Studies.given(HYDROS, STAGES, 1, 1, Scheme.IN_SAMPLE), PublishOptions.whole(1))
                .run();
        wire = new TopicCodecs(connection);
        producer = Cluster.producer(
                connection,
                transactional
                        ? Map.of("transactional.id", connection.prefix(), "acks", "all", "enable.idempotence", true)
                        : Map.of());
        if (transactional) {
            producer.initTransactions();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost record shows as a vector that never comes.
    void send(int scenario, int hydro, int firstStage, int stages) {
        Headers headers = new ProducerRecord<>("", null).headers();
        ObservationKey key = new ObservationKey(run, EntityClass.INFLOW.label(), "feed", scenario, hydro);
        ObservationValue value = new ObservationValue(
                firstStage, Doubles.of(random.doubles(stages, 70, 130).toArray()));
        producer.send(new ProducerRecord<>(
                connection.name(Topic.OBSERVATIONS),
                scenario % connection.partitions(),
                wire.keys(Topic.OBSERVATIONS).encode(key, headers),
                wire.values(Topic.OBSERVATIONS).encode(value, headers)));
    }

    /** In one transaction, so that the topology sees it all at once. Returns the scenarios sent so far. */
    int sendBacklog(int scenarios) {
        producer.beginTransaction();
        for (int record = 0; record < scenarios * HYDROS; record++) {
            send(scenariosSent + record / HYDROS, record % HYDROS, 0, STAGES);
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
