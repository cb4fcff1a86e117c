package org.afluente.internal.cli.runs;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Prints records at a given rate, until a limit is reached or nobody reads them any more. */
final class RecordPrinter {
    private final RecordOutput out;
    private final long nanosPerLine;
    private final long limit;
    private long printed;
    private long dueNanos = System.nanoTime();

    /** {@code rate} is in records a second, and may be infinite. */
    RecordPrinter(RecordOutput out, double rate, long limit) {
        this.out = out;
        this.limit = limit;
        nanosPerLine = (long) (1e9 / rate);
    }

    boolean isDone() {
        return out.readerLeft() || printed >= limit;
    }

    long printed() {
        return printed;
    }

    void print(Topic<?, ?> topic, SpecificRecord key, @Nullable SpecificRecord value) {
        awaitTurn();
        out.write(topic, key, value);
        printed++;
    }

    void flush() {
        out.flush();
    }

    private void awaitTurn() {
        long early = dueNanos - System.nanoTime();
        if (early > TimeUnit.MILLISECONDS.toNanos(1)) {
            flush();
            KafkaErrors.pause(Duration.ofNanos(early));
        }
        // After a long wait for records the pace starts again from now, or it would catch up in a burst.
        dueNanos = (printed == 0 || -early > TimeUnit.MILLISECONDS.toNanos(100) ? System.nanoTime() : dueNanos)
                + nanosPerLine;
    }
}
