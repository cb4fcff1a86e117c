package org.afluente.internal.producer;

import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/** Sees the forward records that the clients it is plugged into send and receive. */
public final class Tap implements ProducerInterceptor<byte[], byte[]>, ConsumerInterceptor<Object, Object> {
    static final AtomicInteger RECEIVED = new AtomicInteger();
    static volatile Consumer<ProducerRecord<byte[], byte[]>> beforeSend = record -> {};
    static volatile Runnable onReceive = () -> {};

    @Override
    public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
        if (record.topic().endsWith(".forward")) {
            beforeSend.accept(record);
        }
        return record;
    }

    @Override
    public ConsumerRecords<Object, Object> onConsume(ConsumerRecords<Object, Object> records) {
        if (records.partitions().stream().anyMatch(each -> each.topic().endsWith(".forward"))) {
            RECEIVED.addAndGet(records.count());
            onReceive.run();
        }
        return records;
    }

    @Override
    public void onAcknowledgement(RecordMetadata metadata, Exception error) {}

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
}
