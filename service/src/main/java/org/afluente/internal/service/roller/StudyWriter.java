package org.afluente.internal.service.roller;

import java.util.List;
import java.util.Map;
import org.afluente.avro.RollerKey;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The holder of a study's transactional id. Taking it fences whoever held it, and aborts what they left open. */
final class StudyWriter implements AutoCloseable {
    // A roller that is killed in a transaction holds up committed reads for this long, unless another starts.
    private static final int TRANSACTION_TIMEOUT_MS = 15_000;

    private final ClusterClients clients;
    private final RollerKey key;
    private final KafkaProducer<byte[], byte[]> producer;

    StudyWriter(ClusterClients clients, String study) {
        this.clients = clients;
        key = new RollerKey(study);
        producer = clients.newTransactionalProducer(
                clients.settings().prefix() + ".roll." + study,
                Map.of(
                        ProducerConfig.BATCH_SIZE_CONFIG,
                        RunReader.BATCH_BYTES,
                        ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                        TRANSACTION_TIMEOUT_MS));
        try {
            producer.initTransactions();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Writes the ledger and the records, all or none. */
    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    void commit(Ledger ledger, List<ProducerRecord<byte[], byte[]>> records) {
        ProducerRecord<byte[], byte[]> own = clients.record(Topic.ROLLERS, key, ledger.toAvro());
        producer.beginTransaction();
        records.forEach(producer::send);
        producer.send(own);
        producer.commitTransaction();
    }

    @Override
    public void close() {
        ClusterClients.close(producer);
    }
}
