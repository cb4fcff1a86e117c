package org.afluente.internal.service.roller;

import java.nio.ByteBuffer;
import java.util.Locale;
import org.afluente.avro.RejectedKey;
import org.afluente.avro.RejectedValue;
import org.afluente.internal.edition.Fault;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Rejections;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** A record to report. A measurement has its number on its topic, and a forecast none. */
record Rejected(int number, RejectedKey key, RejectedValue value) {

    static final int NO_NUMBER = -1;

    private static final int MOST_BYTES_KEPT = 4 << 10;

    /** {@code study} is null if the record names none. */
    static Rejected of(int number, @Nullable String study, ConsumerRecord<ByteBuffer, ByteBuffer> record, Fault fault) {
        String problem = (study == null ? "" : "in the study " + study + ", ") + fault.problem();
        String reason = problem.substring(0, 1).toUpperCase(Locale.ROOT) + problem.substring(1) + ". " + fault.fix();
        return new Rejected(
                number,
                new RejectedKey("", record.topic(), record.partition(), record.offset()),
                Rejections.of(fault.code(), reason, record.key(), record.value(), MOST_BYTES_KEPT));
    }

    ProducerRecord<byte[], byte[]> report(ClusterClients clients) {
        return clients.record(Topic.REJECTED, key, value);
    }
}
