package org.afluente.internal.cli.runs;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.RunValue;
import org.afluente.internal.export.VectorTable;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.runstore.KafkaRun;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.tables.output.ArrowTableWriter;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** One topic's vectors as an Arrow IPC stream. */
final class ArrowStream implements RecordOutput {
    private static final Set<Topic<?, ?>> OF_VECTORS =
            Set.of(Topic.FORWARD, Topic.OPENINGS, Topic.NODES, Topic.INVERTED);

    private record Rows(ArrowTableWriter writer, BiConsumer<SpecificRecord, SpecificRecord> write) {}

    private final Topic<?, ?> topic;
    private final StandardOutput out = new StandardOutput();
    private @Nullable Rows rows;

    ArrowStream(List<Topic<?, ?>> topics) {
        topic = topics.get(0);
        if (!OF_VECTORS.contains(topic) || topics.size() > 1) {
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
    }

    @Override
    public void begin(String run, RunValue manifest) {
        List<ClassLayout> classes = manifest.getClasses();
        VectorTable.Shape shape = new VectorTable.Shape(
                run,
                classes.stream().map(layout -> layout.getSlotIds().size()).toList(),
                classes.stream()
                        .filter(layout -> layout.getEntityClass().equals(EntityClass.INFLOW.label()))
                        .mapToInt(layout -> layout.getEntityIds().size())
                        .sum(),
                manifest.getValues(),
                manifest.getGraph() != null);
        if (topic.equals(Topic.FORWARD)) {
            start(
                    Topic.FORWARD,
                    VectorTable.forward(shape),
                    (key, value) -> KafkaRun.forwardVector(key, value, shape.values()));
        } else if (topic.equals(Topic.OPENINGS)) {
            start(Topic.OPENINGS, VectorTable.openings(shape), KafkaRun::opening);
        } else if (topic.equals(Topic.NODES)) {
            start(Topic.NODES, VectorTable.nodes(shape), KafkaRun::treeNode);
        } else {
            start(Topic.INVERTED, VectorTable.inverted(shape), KafkaRun::invertedVector);
        }
    }

    private <K extends SpecificRecord, V extends SpecificRecord, T> void start(
            Topic<K, V> typed, VectorTable<T> table, BiFunction<K, V, T> vector) {
        ArrowTableWriter writer = table.stream(out);
        rows = new Rows(
                writer,
                (key, value) -> table.write(
                        vector.apply(
                                typed.keyType().cast(key), typed.valueType().cast(value)),
                        writer));
    }

    @Override
    public void write(Topic<?, ?> topic, SpecificRecord key, @Nullable SpecificRecord value) {
        Objects.requireNonNull(rows).write.accept(key, Objects.requireNonNull(value));
    }

    @Override
    public void flush() {
        Objects.requireNonNull(rows).writer.flush();
    }

    @Override
    public boolean readerLeft() {
        return !out.isOpen();
    }

    @Override
    public void end() {
        try (ArrowTableWriter finished = Objects.requireNonNull(rows).writer) {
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
