package org.afluente.internal.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.lang.reflect.Field;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

class TransactionTest {
    /** The producer's set of unsent batches, on a machine so busy that the sender rests after it has found none. */
    private static final class SlowToAnswer extends HashSet<Object> {
        final Semaphore foundNone = new Semaphore(0);

        @Override
        @SuppressWarnings("WaitNotInLoop") // A pause that lets go of the set's lock.
        public synchronized boolean isEmpty() {
            boolean empty = super.isEmpty();
            if (empty) {
                foundNone.release();
                try {
                    wait(200);
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                }
            }
            return empty;
        }
    }

    @Test
    @SuppressWarnings("FutureReturnValueIgnored") // The topic shows what arrived.
    void aCommitTakesInTheRecordThatWasSentJustBeforeIt() throws Exception {
        try (Prefix prefix = new Prefix();
                var producer = prefix.clients.newTransactionalProducer(prefix.settings.prefix(), Map.of())) {
            prefix.create(Topic.FORWARD, 1, Map.of());
            var record = new ProducerRecord<byte[], byte[]>(prefix.settings.name(Topic.FORWARD), new byte[1]);
            producer.initTransactions();
            SlowToAnswer unsent = slowDown(producer);

            producer.beginTransaction();
            producer.send(record, (answer, error) -> unsent.foundNone.drainPermits());
            producer.flush();
            unsent.foundNone.acquire();
            var last = producer.send(record);
            producer.commitTransaction();

            assertThat(last).isDone();
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> prefix.committed(Topic.FORWARD).size() == 2);
        }
    }

    private static SlowToAnswer slowDown(KafkaProducer<?, ?> producer) throws ReflectiveOperationException {
        Object accumulator = field(KafkaProducer.class, "accumulator").get(producer);
        Object batches = field(accumulator.getClass(), "incomplete").get(accumulator);
        SlowToAnswer unsent = new SlowToAnswer();
        field(batches.getClass(), "incomplete").set(batches, unsent);
        return unsent;
    }

    private static Field field(Class<?> owner, String name) throws NoSuchFieldException {
        Field field = owner.getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }
}
