package org.afluente.internal.cli.runs;

import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Prints records as JSON lines, at a given rate, until a limit is reached or nobody reads them any more. */
final class RecordPrinter {
    private static final int LINES_PER_FLUSH = 64;

    private final PrintWriter out;
    private final JsonGenerator json;
    private final long nanosPerLine;
    private final long limit;
    private long printed;
    private long dueNanos = System.nanoTime();
    private boolean readerLeft;

    /** {@code rate} is in records a second, and may be infinite. */
    RecordPrinter(PrintWriter out, double rate, long limit) {
        this.out = out;
        this.limit = limit;
        nanosPerLine = (long) (1e9 / rate);
        try {
            // The fast writer also prints the same digits on every JVM.
            json = new JsonFactoryBuilder()
                    .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                    .rootValueSeparator("")
                    .build()
                    .createGenerator(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    boolean isDone() {
        return readerLeft || printed >= limit;
    }

    long printed() {
        return printed;
    }

    void print(Topic<?, ?> topic, SpecificRecord key, SpecificRecord value) {
        awaitTurn();
        try {
            json.writeStartObject();
            json.writeStringField("topic", topic.name());
            json.writeFieldName("key");
            write(key);
            json.writeFieldName("value");
            write(value);
            json.writeEndObject();
            json.writeRaw('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (++printed % LINES_PER_FLUSH == 0) {
            flush();
        }
    }

    void flush() {
        try {
            json.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        readerLeft = out.checkError();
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

    private void write(@Nullable Object value) throws IOException {
        if (value instanceof IndexedRecord record) {
            json.writeStartObject();
            for (Schema.Field field : record.getSchema().getFields()) {
                json.writeFieldName(field.name());
                write(record.get(field.pos()));
            }
            json.writeEndObject();
        } else if (value instanceof Doubles vector) {
            json.writeArray(Doubles.array(vector), 0, vector.size());
        } else if (value instanceof List<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                write(item);
            }
            json.writeEndArray();
        } else if (value instanceof ByteBuffer bytes) {
            json.writeBinary(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
        } else {
            json.writeObject(value);
        }
    }
}
