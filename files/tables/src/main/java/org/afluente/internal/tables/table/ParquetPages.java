package org.afluente.internal.tables.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Feeds the pages of one column chunk to Parquet's decoders, one page at a time. */
final class ParquetPages implements PageReader {
    private static final int MAX_PAGE_BYTES = 1 << 30;

    private final FileChannel file;
    private final ColumnMetaData chunk;
    private long position;

    ParquetPages(FileChannel file, ColumnMetaData chunk) {
        this.file = file;
        this.chunk = chunk;
        long dictionary = chunk.getDictionary_page_offset();
        position = dictionary > 0 ? Math.min(dictionary, chunk.getData_page_offset()) : chunk.getData_page_offset();
    }

    @Override
    public long getTotalValueCount() {
        return chunk.getNum_values();
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        try {
            long start = position;
            StoredPage page = read();
            if (!page.header.isSetDictionary_page_header()) {
                position = start;
                return null;
            }
            BytesInput bytes = decompress(page, 0);
            int entries = page.header.getDictionary_page_header().getNum_values();
            if (entries > bytes.size()) {
                throw new IOException("a dictionary is shorter than it states");
            }
            return new DictionaryPage(bytes, entries, Encoding.PLAIN);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure.getMessage(), failure);
        }
    }

    @Override
    public DataPage readPage() {
        try {
            StoredPage page = read();
            if (page.header.isSetData_page_header_v2()) {
                return secondVersion(page);
            }
            DataPageHeader header = page.header.getData_page_header();
            return new DataPageV1(
                    decompress(page, 0),
                    header.getNum_values(),
                    page.header.getUncompressed_page_size(),
                    null,
                    encoding(header.getRepetition_level_encoding()),
                    encoding(header.getDefinition_level_encoding()),
                    encoding(header.getEncoding()));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure.getMessage(), failure);
        }
    }

    private DataPage secondVersion(StoredPage page) throws IOException {
        DataPageHeaderV2 header = page.header.getData_page_header_v2();
        int repetition = header.getRepetition_levels_byte_length();
        int levels = repetition + header.getDefinition_levels_byte_length();
        return DataPageV2.uncompressed(
                header.getNum_rows(),
                header.getNum_nulls(),
                header.getNum_values(),
                BytesInput.from(page.body, 0, repetition),
                BytesInput.from(page.body, repetition, levels - repetition),
                encoding(header.getEncoding()),
                header.isIs_compressed()
                        ? decompress(page, levels)
                        : BytesInput.from(page.body, levels, page.body.length - levels),
                null);
    }

    private StoredPage read() throws IOException {
        // Unbuffered, so that the channel stops where the short header ends.
        InputStream input = Channels.newInputStream(file.position(position));
        PageHeader header = Util.readPageHeader(input);
        int size = header.getCompressed_page_size();
        if (size > file.size() - position
                || header.getUncompressed_page_size() > Math.min(MAX_PAGE_BYTES, chunk.getTotal_uncompressed_size())) {
            throw new IOException("a page states an impossible size");
        }
        byte[] body = new byte[size];
        if (input.readNBytes(body, 0, size) != size) {
            throw new IOException("a page is cut short");
        }
        position = file.position();
        CRC32 checksum = new CRC32();
        checksum.update(body);
        if (header.isSetCrc() && header.getCrc() != (int) checksum.getValue()) {
            throw new IOException("a page fails its checksum");
        }
        return new StoredPage(header, body);
    }

    private BytesInput decompress(StoredPage page, int skipped) throws IOException {
        byte[] packed = skipped == 0 ? page.body : Arrays.copyOfRange(page.body, skipped, page.body.length);
        return BytesInput.from(
                ParquetCodecs.decompress(chunk.getCodec(), packed, page.header.getUncompressed_page_size() - skipped));
    }

    private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
        return Encoding.valueOf(stored.name());
    }

    private record StoredPage(PageHeader header, byte[] body) {}
}
