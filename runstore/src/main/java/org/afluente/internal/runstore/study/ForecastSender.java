package org.afluente.internal.runstore.study;

import java.util.List;
import org.afluente.avro.ForecastKey;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Forecasts;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;

/** Writes a study's forecast. */
public final class ForecastSender {

    private ForecastSender() {}

    /** Returns once Kafka holds it. An empty one withdraws the last. Creates the topic if it is missing. */
    public static void send(ClusterClients clients, String study, Forecast forecast) {
        clients.codecs().register(Topic.FORECASTS);
        clients.topicAdmin().ensure(List.of(Topic.FORECASTS));
        ProducerRecord<byte[], byte[]> record = clients.record(
                Topic.FORECASTS, new ForecastKey(study), forecast.isEmpty() ? null : Forecasts.toAvro(forecast));
        KafkaProducer<byte[], byte[]> producer = MeasurementSender.newProducer(clients);
        try {
            Parallel.await(producer.send(record));
        } catch (RecordTooLargeException e) {
            throw new InputException(
                    record.topic(),
                    "the forecast takes " + Text.count(record.value().length, "byte")
                            + ", which is more than Kafka accepts in one record",
                    "Give one value for each stage, or fewer members; or raise the topic's max.message.bytes, and"
                            + " max.request.size in --command-config.");
        } finally {
            ClusterClients.close(producer);
        }
    }
}
