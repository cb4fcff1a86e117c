package org.afluente.internal.runstore.kafka;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.afluente.avro.OffsetRange;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.runstore.log.Logs;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Reads the odd partitions on a second thread, so that one half is decoded while the other is fetched. Each thread
 * decodes what it fetched itself, which is still in its processor's cache. For one thread.
 */
final class SplitReader implements Logs.Ranges {
    private final Logs.Ranges even;
    private final Logs.Ranges odd;
    private final ExecutorService second = Parallel.pool(1);

    /** A read that fails or is interrupted does not wait for this. */
    private CompletableFuture<Boolean> oddIsFree = CompletableFuture.completedFuture(true);

    SplitReader(Logs.Ranges even, Logs.Ranges odd) {
        this.even = even;
        this.odd = odd;
    }

    @Override
    public void read(
            String topic,
            List<OffsetRange> ranges,
            Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> takes,
            Runnable whileBlocked,
            BooleanSupplier enough) {
        Parallel.await(oddIsFree);
        AtomicBoolean over = new AtomicBoolean();
        BooleanSupplier ends = () -> over.get() || enough.getAsBoolean();
        CompletableFuture<Void> oddRead =
                CompletableFuture.runAsync(() -> odd.read(topic, half(ranges, 1), takes, whileBlocked, ends), second);
        oddIsFree = oddRead.handle((done, failure) -> true);
        try {
            even.read(
                    topic,
                    half(ranges, 0),
                    takes,
                    whileBlocked,
                    () -> oddRead.isCompletedExceptionally() || enough.getAsBoolean());
            Parallel.await(oddRead);
        } finally {
            over.set(true);
        }
    }

    @Override
    public long fetchedBytes() {
        return even.fetchedBytes() + odd.fetchedBytes();
    }

    @Override
    public void close() {
        second.shutdown();
        oddIsFree.join();
        even.close();
        odd.close();
    }

    private static List<OffsetRange> half(List<OffsetRange> ranges, int parity) {
        return ranges.stream()
                .filter(range -> range.getPartition() % 2 == parity)
                .toList();
    }
}
