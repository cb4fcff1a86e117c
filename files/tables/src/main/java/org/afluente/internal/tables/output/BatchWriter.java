package org.afluente.internal.tables.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.function.LongConsumer;
import org.afluente.internal.model.ReadAhead;

/** Streams rows to a Parquet or CSV file. Full batches are encoded by a pool, and written in their order. */
final class BatchWriter implements TableWriter {
    /** Bounds the memory that one table takes: a batch for each 128 MB of heap, up to four. */
    private static final int MOST_PENDING =
            (int) Math.max(1, Math.min(4, Runtime.getRuntime().maxMemory() >> 27));

    private static final int FIRST_CAPACITY = 1 << 10;

    private final FileChannel file;
    private final TableEncoder encoder;
    private final int columns;
    private final List<Map<String, Integer>> labelIndices = new ArrayList<>();
    private final ReadAhead<EncodedBatch> pending;
    private Batch batch;
    private int column;
    private long rows;

    BatchWriter(Path path, TableEncoder encoder, List<Column> layout, ExecutorService pool) throws IOException {
        pending = new ReadAhead<>(pool, MOST_PENDING);
        columns = layout.size();
        for (Column each : layout) {
            Map<String, Integer> indices = new HashMap<>();
            each.labels().forEach(label -> indices.put(label, indices.size()));
            labelIndices.add(indices);
        }
        this.encoder = encoder;
        batch = new Batch(columns, FIRST_CAPACITY);
        file = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        write(ByteBuffer.wrap(encoder.header()));
    }

    @Override
    public TableWriter put(long value) {
        batch.cells[column++][batch.rows] = value;
        return this;
    }

    @Override
    @SuppressWarnings("EnumOrdinal") // The column lists its enum's labels in order, and the file holds the label.
    public TableWriter putLabel(Enum<?> constant) {
        return put(constant.ordinal());
    }

    @Override
    public TableWriter putText(String label) {
        return put(Objects.requireNonNull(labelIndices.get(column).get(label)));
    }

    @Override
    public TableWriter putReal(double value) {
        return put(Double.doubleToRawLongBits(value));
    }

    @Override
    public void endRow() {
        column = 0;
        if (++batch.rows == batch.cells[0].length) {
            makeRoom();
        }
    }

    @Override
    public long finish() throws IOException {
        if (batch.rows > 0) {
            submit();
        }
        while (!pending.isEmpty()) {
            writeOldest();
        }
        write(ByteBuffer.wrap(encoder.footer()));
        file.force(false);
        return rows;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    /** Most tables are small, so the first batch grows to its full size by steps. */
    private void makeRoom() {
        if (batch.rows < encoder.batchRows()) {
            for (int index = 0; index < columns; index++) {
                batch.cells[index] = Arrays.copyOf(batch.cells[index], 2 * batch.rows);
            }
            return;
        }
        submit();
        try {
            batch = pending.isFull() ? writeOldest() : new Batch(columns, encoder.batchRows());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void submit() {
        Batch full = batch;
        rows += full.rows;
        pending.submit(() -> new EncodedBatch(full, encoder.encode(full)));
    }

    /** Returns the batch, emptied. */
    private Batch writeOldest() throws IOException {
        EncodedBatch oldest = pending.takeOldest();
        oldest.placement.accept(file.position());
        write(oldest.batch.encoded.flip());
        oldest.batch.rows = 0;
        return oldest.batch;
    }

    private void write(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            file.write(bytes);
        }
    }

    private record EncodedBatch(Batch batch, LongConsumer placement) {}
}
