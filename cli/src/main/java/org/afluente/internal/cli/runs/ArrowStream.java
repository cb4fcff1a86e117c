package org.afluente.internal.cli.runs;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.RunValue;
import org.afluente.internal.export.ArrowTableWriter;
import org.afluente.internal.export.VectorTable;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** One topic's vectors as an Arrow IPC stream. */
final class ArrowStream implements RecordOutput {
    private static final Map<Topic<?, ?>, VectorTable> TABLES = Map.of(
            Topic.FORWARD, VectorTable.FORWARD,
            Topic.OPENINGS, VectorTable.OPENINGS,
            Topic.NODES, VectorTable.NODES,
            Topic.INVERTED, VectorTable.INVERTED);

    private final VectorTable table;
    private final StandardOutput out = new StandardOutput();
    private @Nullable ArrowTableWriter writer;
    private List<String> columns = List.of();

    ArrowStream(List<Topic<?, ?>> topics) {
        VectorTable found = TABLES.get(topics.get(0));
        if (found == null || topics.size() > 1) {
            throw new InputException(
                    "--format arrow",
                    "a stream holds one topic of vectors, not " + KeyFilter.namesOf(topics.stream()),
                    "Replay one of forward, openings, nodes and inverted, or leave --format out for JSON.");
        }
        // Only the start script can tell, since Java's console is about standard input too.
        if (Boolean.getBoolean("afluente.stdout.terminal")) {
            throw new InputException(
                    "--format arrow",
                    "the stream is binary, and standard output is a terminal",
                    "Pipe it to a program, or add > FILE.");
        }
        table = found;
    }

    @Override
    public void begin(RunValue manifest) {
        List<ClassLayout> classes = manifest.getClasses();
        VectorTable.Shape shape = new VectorTable.Shape(
                classes.stream().map(layout -> layout.getSlotIds().size()).toList(),
                classes.stream()
                        .filter(layout -> layout.getEntityClass().equals(EntityClass.INFLOW.label()))
                        .mapToInt(layout -> layout.getEntityIds().size())
                        .sum(),
                manifest.getValues());
        writer = ArrowTableWriter.stream(out, table, shape);
        columns = writer.columnNames();
    }

    @Override
    @SuppressWarnings("unchecked") // The only arrays of these topics are of doubles.
    public void write(Topic<?, ?> topic, SpecificRecord key, SpecificRecord value) {
        ArrowTableWriter row = Objects.requireNonNull(writer);
        for (String column : columns) {
            Schema.Field inKey = key.getSchema().getField(column);
            Object cell = inKey != null
                    ? key.get(inKey.pos())
                    : value.get(value.getSchema().getField(column).pos());
            if (cell instanceof Double real) {
                row.putReal(real);
            } else if (cell instanceof Number whole) {
                row.put(whole.longValue());
            } else if (cell instanceof List<?> reals) {
                row.putReals(Doubles.array((List<Double>) reals));
            } else {
                row.putText(cell.toString());
            }
        }
        row.endRow();
    }

    @Override
    public void flush() {
        Objects.requireNonNull(writer).flush();
    }

    @Override
    public boolean readerLeft() {
        return !out.isOpen();
    }

    @Override
    public void end() {
        try (ArrowTableWriter finished = Objects.requireNonNull(writer)) {
            finished.finish();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Discards what is written once the pipe's reader has left. */
    private static final class StandardOutput implements WritableByteChannel {
        private final FileChannel channel = new FileOutputStream(FileDescriptor.out).getChannel();
        private final boolean pipe = !canSeek();
        private boolean open = true;

        @Override
        public int write(ByteBuffer bytes) throws IOException {
            try {
                if (open) {
                    return channel.write(bytes);
                }
            } catch (IOException e) {
                if (!pipe || Thread.currentThread().isInterrupted()) {
                    throw new FailureException("Standard output cannot be written: " + e.getMessage() + ".", e);
                }
                open = false;
            }
            int discarded = bytes.remaining();
            bytes.position(bytes.limit());
            return discarded;
        }

        @Override
        public boolean isOpen() {
            return open;
        }

        @Override
        public void close() {}

        /** Tells a full disk from a closed pipe, whose message depends on the locale. */
        private boolean canSeek() {
            try {
                return channel.position() >= 0;
            } catch (IOException e) {
                return false;
            }
        }
    }
}
