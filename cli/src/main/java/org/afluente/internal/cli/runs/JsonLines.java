package org.afluente.internal.cli.runs;

import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.afluente.internal.cli.MaskingWriter;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.model.Text;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Records as JSON, one to a line. */
final class JsonLines implements RecordOutput {
    private static final int LINES_PER_FLUSH = 64;

    private final PrintWriter out;
    private final JsonGenerator json;
    private long lines;
    private boolean readerLeft;

    JsonLines(MaskingWriter terminal) {
        out = terminal.unmasked();
        try {
            // This writer prints the same digits on every JVM.
            json = new JsonFactoryBuilder()
                    .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                    .rootValueSeparator("")
                    .build()
                    .createGenerator(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void write(Topic<?, ?> topic, SpecificRecord key, @Nullable SpecificRecord value) {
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
        if (++lines % LINES_PER_FLUSH == 0) {
            flush();
        }
    }

    @Override
    public void flush() {
        try {
            json.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        readerLeft = out.checkError();
    }

    @Override
    public boolean readerLeft() {
        return readerLeft;
    }

    private void write(@Nullable Object value) throws IOException {
        if (value instanceof String text) {
            writeText(text);
        } else if (value instanceof IndexedRecord record) {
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

    private void writeText(String text) throws IOException {
        if (Text.hasControls(text)) {
            json.writeRawValue(Terminal.escaped(TextNode.valueOf(text).toString()));
        } else {
            json.writeString(text);
        }
    }
}
