package org.afluente.internal.producer;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Future;
import org.afluente.avro.OffsetRange;
import org.afluente.avro.PartKey;
import org.afluente.avro.PartValue;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.study.Study;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** Lays a run out on the topics as a busy or repaired cluster would. */
final class UntidyRuns {
    static final Study STUDY = Studies.given();
    static final String ID = STUDY.description().id();

    private UntidyRuns() {}

    /** Each aborted record has the key of one of the run's, and a value that cannot be decoded. */
    static void publishAmongOthers(Prefix prefix) {
        ClusterSettings where = prefix.settings;
        ClusterSettings oneByOne = new ClusterSettings(
                where.bootstrapServers(),
                where.registryUrls(),
                Map.of("interceptor.classes", Tap.class.getName(), "linger.ms", "0", "batch.size", "400"),
                where.prefix(),
                where.partitions(),
                where.retentionMs());
        Random random = new Random(13);
        try (KafkaProducer<byte[], byte[]> aborted = prefix.producer(Map.of(
                "transactional.id", where.prefix() + ".aborted", "linger.ms", 0, "transaction.timeout.ms", 600_000))) {
            aborted.initTransactions();
            aborted.beginTransaction();
            Tap.beforeSend = record -> {
                if (random.nextInt(4) == 0) {
                    Parallel.await(aborted.send(
                            new ProducerRecord<>(record.topic(), record.partition(), record.key(), new byte[1])));
                }
            };
            Study other = Studies.given(2, RunOptions.NONE);
            Parallel.map(
                    3,
                    3,
                    task -> task == 0
                            ? Publisher.publish(oneByOne, other, Prefix.SMALL_PARTS)
                            : Publisher.publish(oneByOne, STUDY, Prefix.SMALL_PARTS.withShard(task, 2)));
            aborted.abortTransaction();
        } finally {
            Tap.beforeSend = record -> {};
        }
    }

    /** Rewrites a partition of a run that has one part backwards, and points the index to the copies. */
    static void moveInReverse(Prefix prefix, int partition) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>(prefix.committed(Topic.FORWARD));
        records.removeIf(record -> record.partition() != partition);
        Collections.reverse(records);
        PartValue location = locations(prefix).get(0);
        try (KafkaProducer<byte[], byte[]> producer = prefix.producer(Map.of())) {
            List<Future<RecordMetadata>> sent = records.stream()
                    .map(old -> producer.send(new ProducerRecord<>(old.topic(), partition, old.key(), old.value())))
                    .toList();
            long first = Parallel.await(sent.get(0)).offset();
            location.getRanges()
                    .replaceAll(range -> range.getPartition() == partition
                            ? new OffsetRange(partition, first, first + sent.size() - 1, sent.size())
                            : range);
            Parallel.await(producer.send(new ProducerRecord<>(
                    prefix.settings.name(Topic.PARTS),
                    prefix.clients
                            .codecs()
                            .keys(Topic.PARTS)
                            .encode(new PartKey(ID, "forward", 0L), new RecordHeaders()),
                    prefix.clients.codecs().values(Topic.PARTS).encode(location, new RecordHeaders()))));
            producer.flush();
            prefix.expire(Topic.FORWARD, partition, first);
        }
    }

    static List<PartValue> locations(Prefix prefix) {
        try (RunReader reader = RunReader.open(prefix.clients, ID, Duration.ZERO)) {
            return reader.sections().forward().parts().stream()
                    .map(reader::locate)
                    .toList();
        }
    }
}
