package org.afluente.internal.runstore.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.afluente.avro.MeasurementKey;
import org.afluente.avro.MeasurementValue;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Writes measurements in the order given. Safe for several threads. */
public final class MeasurementSender implements AutoCloseable {
    private final ClusterClients clients;
    private final KafkaProducer<byte[], byte[]> producer;

    /** Creates the topic if it is missing, since a broker would create it with a retention that loses measurements. */
    public MeasurementSender(ClusterClients clients) {
        this.clients = clients;
        clients.codecs().register(Topic.MEASUREMENTS);
        clients.topicAdmin().ensure(List.of(Topic.MEASUREMENTS));
        clients.endOffsets(Topic.MEASUREMENTS); // Waits for its leader, if another process has just created it.
        producer = newProducer(clients);
    }

    static KafkaProducer<byte[], byte[]> newProducer(ClusterClients clients) {
        return ClusterClients.newProducer(
                clients.settings().clientProperties(Map.of(ProducerConfig.MAX_BLOCK_MS_CONFIG, 30_000)));
    }

    /** Returns once Kafka holds them all. */
    public void send(String study, List<Measurement> measurements) {
        write(study, measurements, each -> new MeasurementValue(each.valueM3s(), each.confirmed()));
    }

    /** Takes back whatever was sent for this one's hydro and dates. */
    public void withdraw(String study, Measurement measurement) {
        write(study, List.of(measurement), each -> null);
    }

    private void write(
            String study, List<Measurement> measurements, Function<Measurement, @Nullable MeasurementValue> value) {
        List<Future<RecordMetadata>> answers = new ArrayList<>();
        for (Measurement each : measurements) {
            MeasurementKey key = new MeasurementKey(
                    study, each.hydroId(), each.start().toString(), each.end().toString());
            Future<RecordMetadata> answer = producer.send(clients.record(Topic.MEASUREMENTS, key, value.apply(each)));
            if (answer.isDone()) {
                Parallel.await(answer); // Without a broker, each of them would wait before it failed.
            }
            answers.add(answer);
        }
        producer.flush();
        answers.forEach(Parallel::await);
    }

    @Override
    public void close() {
        ClusterClients.close(producer);
    }
}
