package org.afluente.internal.tables.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.FileProblems;
import org.afluente.internal.tables.text.TypedText;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** The flat columns of a Parquet file. Only those that are asked for are decoded. */
final class ParquetTable extends Table {
    private static final int TRAILER_BYTES = 8;
    private static final int MAX_FOOTER_BYTES = 256 << 20;

    private final Path path;
    private final FileChannel file;
    private final List<Field> fields;
    private final Iterator<RowGroup> groups;
    private final @Nullable ParquetColumn[] columns;
    private final List<KeyValue> notes;

    /** Shared with the cursors that are reopened from this one, since making a clock may read its whole column. */
    private @Nullable ParquetClock[] clocks;

    private RowGroup group = new RowGroup();
    private long rowInGroup;
    private long row;

    private ParquetTable(Path path, String name, FileChannel file, List<Field> fields, FileMetaData footer) {
        super(
                name,
                fields.stream()
                        .map(field -> TypedText.clean(field.schema.getName()))
                        .toList(),
                TYPED);
        this.path = path;
        this.file = file;
        this.fields = fields;
        groups = footer.getRow_groups().iterator();
        notes = Objects.requireNonNullElse(footer.getKey_value_metadata(), List.of());
        clocks = new ParquetClock[fields.size()];
        columns = new ParquetColumn[fields.size()];
    }

    static ParquetTable open(Path path, String name) {
        FileChannel file = FileProblems.reading(name, () -> FileChannel.open(path));
        try {
            FileMetaData footer = readFooter(file);
            SizeLimits.require(name, "rows", footer.getNum_rows(), Tables.MAX_ROWS);
            if (footer.getRow_groups().stream().mapToLong(RowGroup::getNum_rows).sum() != footer.getNum_rows()) {
                throw new IOException("its row counts disagree");
            }
            List<Field> fields = flatFields(footer.getSchema());
            SizeLimits.require(name, "columns", fields.size(), Tables.MAX_COLUMNS);
            return new ParquetTable(path, name, file, fields, footer);
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            FileProblems.close(name, file);
            throw damaged(name, failure);
        }
    }

    private static FileMetaData readFooter(FileChannel file) throws IOException {
        ByteBuffer trailer = ByteBuffer.allocate(TRAILER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        file.read(trailer, Math.max(0, file.size() - TRAILER_BYTES));
        String magic = new String(trailer.array(), 4, 4, StandardCharsets.US_ASCII);
        int length = trailer.getInt(0);
        if (!magic.equals("PAR1") || length <= 0 || length > Math.min(MAX_FOOTER_BYTES, file.size() - TRAILER_BYTES)) {
            throw new IOException(magic.equals("PARE") ? "it is encrypted" : "it is cut short");
        }
        file.position(file.size() - TRAILER_BYTES - length);
        return Util.readFileMetaData(
                new ByteArrayInputStream(Channels.newInputStream(file).readNBytes(length)), length);
    }

    /** The schema lists its tree depth first; each leaf has one chunk in a row group. */
    private static List<Field> flatFields(List<SchemaElement> schema) {
        List<Field> fields = new ArrayList<>();
        int chunk = 0;
        long nested = 0;
        for (SchemaElement element : schema.subList(1, schema.size())) {
            boolean leaf = element.getNum_children() == 0;
            if (leaf && nested == 0 && element.getRepetition_type() != FieldRepetitionType.REPEATED) {
                fields.add(new Field(element, chunk));
            }
            chunk += leaf ? 1 : 0;
            nested = Math.max(0, nested - 1) + element.getNum_children();
        }
        return fields;
    }

    @Override
    public boolean next() {
        rowInGroup++;
        while (rowInGroup >= group.getNum_rows()) {
            if (!groups.hasNext()) {
                return false;
            }
            group = groups.next();
            rowInGroup = 0;
            Arrays.fill(columns, null);
        }
        row++;
        return true;
    }

    @Override
    public String row() {
        return "row " + row;
    }

    @Override
    public String text(int index) {
        try {
            ParquetColumn column = column(index);
            return column.seek(rowInGroup) ? column.text(() -> clock(index)) : "";
        } catch (RuntimeException | OutOfMemoryError failure) {
            throw damaged(name(), failure);
        }
    }

    @Override
    public int day(int index) {
        try {
            ParquetColumn column = column(index);
            if (!column.seek(rowInGroup) || !column.holdsDates()) {
                String text = text(index);
                // A count of days starts from 1900 in a spreadsheet, but from 1970 in most tools that write Parquet.
                if (column.content() == ParquetColumn.Content.NUMBER && !text.matches("\\d{6}|\\d{8}|")) {
                    throw error(
                            index,
                            text + " is a plain number, not a date",
                            "Store the column as a date or a timestamp.");
                }
                return textColumn(index).day(text);
            }
            long seconds = column.seconds();
            Optional<String> ambiguity = clock(index).ambiguity(seconds);
            if (ambiguity.isPresent()) {
                throw error(
                        index,
                        ambiguity.get(),
                        "Store the column as dates, or write the file with its zone, as pandas, Polars and pyarrow do.");
            }
            long day = Math.floorDiv(clock(index).local(seconds), ParquetClock.DAY);
            if (day < DateText.FIRST_DAY || day > DateText.LAST_DAY) {
                throw error(index, "the date is outside the years 1 to 9999", "Correct the date.");
            }
            return (int) day;
        } catch (RuntimeException | OutOfMemoryError failure) {
            throw damaged(name(), failure);
        }
    }

    @Override
    public int secondOfDay(int index) {
        return column(index).content() == ParquetColumn.Content.DATE ? 0 : super.secondOfDay(index);
    }

    @Override
    double rawNumber(int index) {
        try {
            ParquetColumn column = column(index);
            if (!column.seek(rowInGroup)) {
                return Double.NaN;
            }
            return column.content() == ParquetColumn.Content.NUMBER ? column.number() : super.rawNumber(index);
        } catch (RuntimeException | OutOfMemoryError failure) {
            throw damaged(name(), failure);
        }
    }

    @Override
    public ParquetTable reopen() {
        ParquetTable again = open(path, name());
        again.clocks = clocks;
        return again;
    }

    @Override
    public List<String> doubts() {
        List<String> doubts = new ArrayList<>();
        for (int index = 0; index < clocks.length; index++) {
            ParquetClock clock = clocks[index];
            String title = header().get(index);
            if (clock != null) {
                clock.doubt().ifPresent(doubt -> doubts.add("Column " + TypedText.quote(title) + ": " + doubt + "."));
            }
        }
        return doubts;
    }

    @Override
    public void close() {
        FileProblems.close(name(), file);
    }

    private ParquetClock clock(int index) {
        ParquetClock clock = clocks[index];
        if (clock == null) {
            clock = column(index).holdsInstants()
                    ? new ParquetClock(
                            ParquetZones.of(fields.get(index).schema.getName(), notes),
                            sink -> readInstants(index, sink))
                    : ParquetClock.ofLocalTimes();
            clocks[index] = clock;
        }
        return clock;
    }

    private void readInstants(int index, LongConsumer sink) {
        try (ParquetTable again = reopen()) {
            while (again.next()) {
                if (again.column(index).seek(again.rowInGroup)) {
                    sink.accept(again.column(index).seconds());
                }
            }
        }
    }

    private ParquetColumn column(int index) {
        ParquetColumn column = columns[index];
        if (column == null) {
            Field field = fields.get(index);
            var chunk = group.getColumns().get(field.chunk).getMeta_data();
            if (chunk.getNum_values() != group.getNum_rows()) {
                throw damaged(name(), new IOException("its row counts disagree"));
            }
            column = new ParquetColumn(field.schema, new ParquetPages(file, chunk));
            columns[index] = column;
        }
        return column;
    }

    /** The decoders trust the sizes in a file, so damage can surface as any exception, or as a huge allocation. */
    private static InputException damaged(String name, Throwable failure) {
        if (failure instanceof InputException described) {
            return described;
        }
        Throwable cause = failure instanceof UncheckedIOException ? failure.getCause() : failure;
        String reason = "its data is damaged";
        if (cause instanceof OutOfMemoryError) {
            reason = "its data is damaged, or a page is larger than the heap";
        } else if (cause != null && cause.getClass() == IOException.class && cause.getCause() == null) {
            reason = TypedText.clean(String.valueOf(cause.getMessage()));
        }
        return new InputException(name, "cannot be read as Parquet: " + reason, "Write or copy the file again.");
    }

    private record Field(SchemaElement schema, int chunk) {}
}
