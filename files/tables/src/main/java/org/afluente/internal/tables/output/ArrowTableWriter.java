package org.afluente.internal.tables.output;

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
import java.util.stream.Stream;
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
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;

/** Streams rows in Arrow's IPC format. Nothing is compressed, so that a reader can map a file into memory. */
public final class ArrowTableWriter implements TableWriter {
    /** A column that holds a list of doubles in each row, all of one size unless that is {@link #VARYING}. */
    public record ListColumn(String name, int size) {
        public static final int VARYING = -1;
    }

    private static final ArrowType REAL = new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);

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
    public static ArrowTableWriter stream(WritableByteChannel out, List<Column> columns, List<ListColumn> lists) {
        return new ArrowTableWriter(schema(columns, lists), out, false);
    }

    public static ArrowTableWriter file(Path path, List<Column> columns, List<ListColumn> lists) throws IOException {
        FileChannel file = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        return new ArrowTableWriter(schema(columns, lists), file, true);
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

    /** The caller sees to it that a list of fixed size gets that many values. */
    public void putReals(double[] values) {
        FieldVector list = columns[column++];
        if (list instanceof FixedSizeListVector fixed) {

            fill(fixed.getDataVector(), fixed.startNewValue(row), values);
        } else {
            ListVector varying = (ListVector) list;
            fill(varying.getDataVector(), varying.startNewValue(row), values);
            varying.endValue(row, values.length);
        }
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

    private static Schema schema(List<Column> columns, List<ListColumn> lists) {
        return new Schema(Stream.concat(
                        columns.stream().map(ArrowTableWriter::field),
                        lists.stream().map(ArrowTableWriter::field))
                .toList());
    }

    private static Field field(Column column) {
        return Field.notNullable(
                column.name(),
                switch (column.kind()) {
                    case INT32 -> new ArrowType.Int(32, true);
                    case UINT32 -> new ArrowType.Int(32, false);
                    case INT64 -> new ArrowType.Int(64, true);
                    case DOUBLE -> REAL;
                    case LABEL -> ArrowType.Utf8.INSTANCE;
                });
    }

    private static Field field(ListColumn list) {
        ArrowType type =
                list.size == ListColumn.VARYING ? ArrowType.List.INSTANCE : new ArrowType.FixedSizeList(list.size);
        // No item is null, but other libraries' list types are equal to this one only if items may be.
        return new Field(list.name, FieldType.notNullable(type), List.of(Field.nullable("item", REAL)));
    }
}
