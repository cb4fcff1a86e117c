package org.afluente.internal.runstore.study;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import org.afluente.avro.MeasurementKey;
import org.afluente.avro.MeasurementValue;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.RecordMetadata;

/** Writes measurements in the order given. Safe for several threads. */
public final class MeasurementSender implements AutoCloseable {
    private final ClusterClients clients;
    private final KafkaProducer<byte[], byte[]> producer;

    /** Creates the topic if it is missing, since a broker would create it with a retention that loses measurements. */
    public MeasurementSender(ClusterClients clients) {
        this.clients = clients;
        clients.codecs().register(Topic.MEASUREMENTS);
        clients.topicAdmin().ensure(List.of(Topic.MEASUREMENTS));
        producer = ClusterClients.newProducer(
                clients.settings().clientProperties(Map.of(ProducerConfig.MAX_BLOCK_MS_CONFIG, 30_000)));
    }

    /** Returns once Kafka holds them all. An empty value withdraws its key's measurement. */
    public void send(List<Map.Entry<MeasurementKey, Optional<MeasurementValue>>> measurements) {
        List<Future<RecordMetadata>> answers = measurements.stream()
                .map(each -> producer.send(clients.record(
                        Topic.MEASUREMENTS, each.getKey(), each.getValue().orElse(null))))
                .toList();
        producer.flush();
        answers.forEach(Parallel::await);
    }

    @Override
    public void close() {
        ClusterClients.close(producer);
    }
}
