package org.afluente.internal.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.Labelled;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.ArrowWriter;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;

/** Streams rows in Arrow's IPC format. Nothing is compressed, so that a reader can map a file into memory. */
public final class ArrowTableWriter implements TableWriter {
    /** A record batch ends with the row that brings it to this many numbers and texts: about 4 MB. */
    private static final int BATCH_CELLS = 1 << 19;

    private final BufferAllocator allocator = new RootAllocator();
    private final WritableByteChannel channel;
    private final VectorSchemaRoot batch;
    private final FieldVector[] columns;
    private final ArrowWriter writer;
    private final Map<Enum<?>, byte[]> labels = new HashMap<>();
    private int column;
    private int row;
    private int cells;
    private long rows;

    private ArrowTableWriter(Schema schema, WritableByteChannel channel, boolean asFile) {
        this.channel = channel;
        batch = VectorSchemaRoot.create(schema, allocator);
        batch.allocateNew();
        columns = batch.getFieldVectors().toArray(FieldVector[]::new);
        writer = asFile ? new ArrowFileWriter(batch, null, channel) : new ArrowStreamWriter(batch, null, channel);
    }

    /** For a reader that cannot seek, such as that of a pipe. */
    public static ArrowTableWriter stream(WritableByteChannel out, VectorTable table, VectorTable.Shape shape) {
        return new ArrowTableWriter(ArrowSchemas.of(table, shape), out, false);
    }

    static ArrowTableWriter file(Path path, VectorTable table, VectorTable.Shape shape) throws IOException {
        return new ArrowTableWriter(ArrowSchemas.of(table, shape), create(path), true);
    }

    static ArrowTableWriter file(Path path, List<Column> columns) throws IOException {
        return new ArrowTableWriter(ArrowSchemas.of(columns), create(path), true);
    }

    public List<String> columnNames() {
        return batch.getSchema().getFields().stream().map(Field::getName).toList();
    }

    @Override
    public ArrowTableWriter put(long value) {
        ((BaseIntVector) columns[column++]).setWithPossibleTruncate(row, value);
        return this;
    }

    @Override
    public ArrowTableWriter putReal(double value) {
        ((Float8Vector) columns[column++]).setSafe(row, value);
        return this;
    }

    @Override
    public ArrowTableWriter putLabel(Enum<?> constant) {
        return putUtf8(labels.computeIfAbsent(
                constant, label -> ((Labelled) label).label().getBytes(StandardCharsets.UTF_8)));
    }

    @Override
    public ArrowTableWriter putText(String text) {
        return putUtf8(text.getBytes(StandardCharsets.UTF_8));
    }

    public ArrowTableWriter putReals(double[] values) {
        FieldVector list = columns[column++];
        if (list instanceof FixedSizeListVector fixed) {
            if (values.length != fixed.getListSize()) {
                throw new FailureException("A record's " + list.getName() + " has " + values.length
                        + " values, and the run's manifest calls for " + fixed.getListSize()
                        + ". Check the run with 'afluente verify CASE'.");
            }
            fill(fixed.getDataVector(), fixed.startNewValue(row), values);
        } else {
            ListVector varying = (ListVector) list;
            fill(varying.getDataVector(), varying.startNewValue(row), values);
            varying.endValue(row, values.length);
        }
        return this;
    }

    @Override
    public void endRow() {
        column = 0;
        row++;
        cells += columns.length;
        if (cells >= BATCH_CELLS) {
            flush();
        }
    }

    /** Writes the rows so far as a record batch. */
    public void flush() {
        if (row == 0) {
            return;
        }
        batch.setRowCount(row);
        try {
            writer.writeBatch();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        batch.getFieldVectors().forEach(FieldVector::reset);
        rows += row;
        row = 0;
        cells = 0;
    }

    @Override
    public long finish() throws IOException {
        flush();
        writer.end();
        if (channel instanceof FileChannel file) {
            file.force(false);
        }
        return rows;
    }

    /** Leaves Arrow's writer open: closing that would mark an unfinished table as whole. */
    @Override
    public void close() throws IOException {
        batch.close();
        allocator.close();
        channel.close();
    }

    private ArrowTableWriter putUtf8(byte[] text) {
        ((VarCharVector) columns[column++]).setSafe(row, text);
        return this;
    }

    private void fill(FieldVector items, int start, double[] values) {
        Float8Vector reals = (Float8Vector) items;
        for (int index = 0; index < values.length; index++) {
            reals.setSafe(start + index, values[index]);
        }
        cells += values.length;
    }

    private static FileChannel create(Path path) throws IOException {
        return FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    }
}
