package org.afluente.internal.tables.output;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.IntType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.TypeDefinedOrder;
import org.apache.parquet.format.Util;

/** Parquet with required columns under ZSTD. A batch is a row group, with one data page a column. */
final class ParquetEncoder implements TableEncoder {
    private static final byte[] MAGIC = "PAR1".getBytes(StandardCharsets.US_ASCII);
    private static final int ZSTD_LEVEL = 1;

    /** Room for a column's page headers, and for data that does not compress. */
    private static final int SLACK_BYTES = 1 << 13;

    private final List<Column> columns;
    private final int dictionaryBytes;
    private final List<RowGroup> groups = new ArrayList<>();

    ParquetEncoder(List<Column> columns) {
        this.columns = columns;
        dictionaryBytes = columns.stream()
                .flatMap(column -> column.labels().stream())
                .mapToInt(label -> Integer.BYTES + label.getBytes(StandardCharsets.UTF_8).length)
                .sum();
    }

    @Override
    public int batchRows() {
        return 1 << 17;
    }

    @Override
    public byte[] header() {
        return MAGIC.clone();
    }

    @Override
    public LongConsumer encode(Batch batch) {
        int columnBytes = batch.rows * Long.BYTES + dictionaryBytes + SLACK_BYTES;
        batch.encoded = Batch.emptied(batch.encoded, columns.size() * columnBytes);
        batch.scratch = Batch.emptied(batch.scratch, columnBytes);
        List<ColumnChunk> chunks = new ArrayList<>();
        for (int column = 0; column < columns.size(); column++) {
            try {
                chunks.add(new ColumnChunk(0).setMeta_data(chunk(columns.get(column), batch.cells[column], batch)));
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        long plainBytes = chunks.stream()
                .mapToLong(chunk -> chunk.getMeta_data().getTotal_uncompressed_size())
                .sum();
        RowGroup group = new RowGroup(chunks, plainBytes, batch.rows);
        return offset -> place(group, offset);
    }

    @Override
    public byte[] footer() throws IOException {
        List<SchemaElement> schema =
                new ArrayList<>(List.of(new SchemaElement("schema").setNum_children(columns.size())));
        columns.forEach(column -> schema.add(element(column)));
        FileMetaData footer = new FileMetaData(
                        1,
                        schema,
                        groups.stream().mapToLong(RowGroup::getNum_rows).sum(),
                        groups)
                .setCreated_by("afluente")
                .setColumn_orders(Collections.nCopies(columns.size(), ColumnOrder.TYPE_ORDER(new TypeDefinedOrder())));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Util.writeFileMetaData(footer, out);
        out.write(littleEndian(out.size()));
        out.write(MAGIC);
        return out.toByteArray();
    }

    private void place(RowGroup group, long offset) {
        for (ColumnChunk chunk : group.getColumns()) {
            ColumnMetaData pages = chunk.getMeta_data();
            pages.setData_page_offset(offset + pages.getData_page_offset());
            if (pages.isSetDictionary_page_offset()) {
                pages.setDictionary_page_offset(offset + pages.getDictionary_page_offset());
            }
        }
        groups.add(group);
    }

    /** Offsets count from the start of the batch until it is placed. */
    private static ColumnMetaData chunk(Column column, long[] cells, Batch batch) throws IOException {
        boolean labels = column.kind() == Column.CellType.LABEL;
        Encoding encoding = labels ? Encoding.RLE_DICTIONARY : Encoding.PLAIN;
        List<Encoding> used =
                labels ? List.of(Encoding.PLAIN, Encoding.RLE, encoding) : List.of(Encoding.PLAIN, Encoding.RLE);
        ColumnMetaData chunk = new ColumnMetaData(
                element(column).getType(), used, List.of(column.name()), CompressionCodec.ZSTD, batch.rows, 0, 0, 0);
        if (labels) {
            chunk.setDictionary_page_offset(batch.encoded.position());
            column.labels().stream()
                    .map(label -> label.getBytes(StandardCharsets.UTF_8))
                    .forEach(label -> batch.scratch.putInt(label.length).put(label));
            DictionaryPageHeader dictionary =
                    new DictionaryPageHeader(column.labels().size(), Encoding.PLAIN);
            page(new PageHeader(PageType.DICTIONARY_PAGE, 0, 0).setDictionary_page_header(dictionary), batch, chunk);
        }
        switch (column.kind()) {
            case LABEL -> putIndices(cells, batch, column.labels().size());
            case INT32, UINT32 -> chunk.setStatistics(putInts(cells, batch));
            case INT64, DOUBLE -> {
                batch.scratch.asLongBuffer().put(cells, 0, batch.rows);
                batch.scratch.position(batch.rows * Long.BYTES);
            }
        }
        chunk.setData_page_offset(batch.encoded.position());
        DataPageHeader data = new DataPageHeader(batch.rows, encoding, Encoding.RLE, Encoding.RLE);
        page(new PageHeader(PageType.DATA_PAGE, 0, 0).setData_page_header(data), batch, chunk);
        return chunk;
    }

    /** Returns the range, by which query engines skip row groups. */
    private static Statistics putInts(long[] cells, Batch batch) {
        int min = Integer.MAX_VALUE;
        int max = Integer.MIN_VALUE;
        for (int row = 0; row < batch.rows; row++) {
            int value = (int) cells[row];
            batch.scratch.putInt(row * Integer.BYTES, value);
            min = Math.min(min, value);
            max = Math.max(max, value);
        }
        batch.scratch.position(batch.rows * Integer.BYTES);
        return new Statistics().setNull_count(0).setMin_value(littleEndian(min)).setMax_value(littleEndian(max));
    }

    private static byte[] littleEndian(int value) {
        return ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(value)
                .array();
    }

    private static void putIndices(long[] cells, Batch batch, int labels) throws IOException {
        int width = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, labels - 1));
        try (RunLengthBitPackingHybridEncoder runs =
                new RunLengthBitPackingHybridEncoder(width, 64, 1 << 20, HeapByteBufferAllocator.getInstance())) {
            for (int row = 0; row < batch.rows; row++) {
                runs.writeInt((int) cells[row]);
            }
            batch.scratch.put((byte) width).put(runs.toBytes().toInputStream().readAllBytes());
        }
    }

    /** Compresses the scratch bytes into a page. The header holds their compressed size, so a gap is left for it. */
    private static void page(PageHeader header, Batch batch, ColumnMetaData chunk) throws IOException {
        byte[] out = batch.encoded.array();
        int plain = batch.scratch.position();
        int body = batch.encoded.position() + 128;
        long packed = Zstd.compressByteArray(out, body, out.length - body, batch.scratch.array(), 0, plain, ZSTD_LEVEL);
        if (Zstd.isError(packed)) {
            throw new IOException(Zstd.getErrorName(packed));
        }
        ByteArrayOutputStream head = new ByteArrayOutputStream();
        Util.writePageHeader(header.setUncompressed_page_size(plain).setCompressed_page_size((int) packed), head);
        batch.encoded.put(head.toByteArray()).put(out, body, (int) packed);
        batch.scratch.clear();
        chunk.setTotal_uncompressed_size(chunk.getTotal_uncompressed_size() + head.size() + plain);
        chunk.setTotal_compressed_size(chunk.getTotal_compressed_size() + head.size() + packed);
    }

    private static SchemaElement element(Column column) {
        SchemaElement element = new SchemaElement(column.name()).setRepetition_type(FieldRepetitionType.REQUIRED);
        return switch (column.kind()) {
            case INT32 -> element.setType(Type.INT32);
            case UINT32 ->
                element.setType(Type.INT32)
                        .setConverted_type(ConvertedType.UINT_32)
                        .setLogicalType(LogicalType.INTEGER(new IntType((byte) Integer.SIZE, false)));
            case INT64 -> element.setType(Type.INT64);
            case DOUBLE -> element.setType(Type.DOUBLE);
            case LABEL ->
                element.setType(Type.BYTE_ARRAY)
                        .setConverted_type(ConvertedType.UTF8)
                        .setLogicalType(LogicalType.STRING(new StringType()));
        };
    }
}
