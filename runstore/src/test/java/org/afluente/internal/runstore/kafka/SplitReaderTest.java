package org.afluente.internal.runstore.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.afluente.avro.OffsetRange;
import org.afluente.internal.runstore.log.Logs;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SplitReaderTest {
    private record Half(BiConsumer<List<OffsetRange>, BooleanSupplier> reading) implements Logs.Ranges {
        @Override
        public void read(
                String topic,
                List<OffsetRange> ranges,
                Predicate<ConsumerRecord<ByteBuffer, ByteBuffer>> takes,
                Runnable whileBlocked,
                BooleanSupplier enough) {
            reading.accept(ranges, enough);
        }

        @Override
        public long fetchedBytes() {
            return 0;
        }

        @Override
        public void close() {}
    }

    private static void readThreePartitions(SplitReader reader) {
        List<OffsetRange> ranges = IntStream.range(0, 3)
                .mapToObj(partition -> new OffsetRange(partition, 0L, 0L, 1))
                .toList();
        reader.read("topic", ranges, record -> true, () -> {}, () -> false);
    }

    @Test
    void everyRangeIsReadOnceBeforeTheReadEnds() {
        Queue<Integer> read = new ConcurrentLinkedQueue<>();
        Half half = new Half((ranges, enough) -> ranges.forEach(range -> read.add(range.getPartition())));

        try (SplitReader reader = new SplitReader(half, half)) {
            readThreePartitions(reader);

            assertThat(read).containsExactlyInAnyOrder(0, 1, 2);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void failureOfEitherHalfIsThrownAndEndsTheOther(boolean evenFails) {
        Half failing = new Half((ranges, enough) -> {
            throw new IllegalStateException("a bad record");
        });
        Half endless = new Half((ranges, enough) -> {
            while (!enough.getAsBoolean()) {
                Thread.onSpinWait();
            }
        });

        try (SplitReader reader = evenFails ? new SplitReader(failing, endless) : new SplitReader(endless, failing)) {
            assertThatThrownBy(() -> readThreePartitions(reader)).hasMessage("a bad record");
            assertThatThrownBy(() -> readThreePartitions(reader)).hasMessage("a bad record");
        }
    }
}
