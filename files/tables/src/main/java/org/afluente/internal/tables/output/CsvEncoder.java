package org.afluente.internal.tables.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.afluente.internal.tables.text.CsvCell;

/** Comma-separated UTF-8, with each double in the fewest digits that read back to its bits. */
final class CsvEncoder implements TableEncoder {
    private static final int WIDEST_NUMBER = 26;

    private final List<Column> columns;
    private final Column.CellType[] kinds;
    private final byte[][][] labels;
    private final int widestRow;

    CsvEncoder(List<Column> columns) {
        this.columns = columns;
        kinds = columns.stream().map(Column::kind).toArray(Column.CellType[]::new);
        labels = columns.stream()
                .map(column -> column.labels().stream()
                        .map(label -> CsvCell.of(label).getBytes(StandardCharsets.UTF_8))
                        .toArray(byte[][]::new))
                .toArray(byte[][][]::new);
        widestRow = Arrays.stream(labels)
                .mapToInt(own -> Arrays.stream(own)
                        .mapToInt(label -> label.length + 1)
                        .max()
                        .orElse(WIDEST_NUMBER))
                .sum();
    }

    @Override
    public int batchRows() {
        return 1 << 14;
    }

    @Override
    public byte[] header() {
        return columns.stream()
                .map(Column::name)
                .collect(Collectors.joining(",", "", "\n"))
                .getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public LongConsumer encode(Batch batch) {
        batch.encoded = Batch.emptied(batch.encoded, batch.rows * widestRow);
        byte[] out = batch.encoded.array();
        int at = 0;
        for (int row = 0; row < batch.rows; row++) {
            for (int column = 0; column < kinds.length; column++) {
                long cell = batch.cells[column][row];
                at = switch (kinds[column]) {
                    // The JDK's own Double.toString changed its digits in release 19.
                    case DOUBLE -> append(NumberOutput.toString(Double.longBitsToDouble(cell), true), out, at);
                    case LABEL -> append(labels[column][(int) cell], out, at);
                    case INT32, UINT32, INT64 -> NumberOutput.outputLong(cell, out, at);
                };
                out[at++] = ',';
            }
            out[at - 1] = '\n';
        }
        batch.encoded.position(at);
        return offset -> {};
    }

    @Override
    public byte[] footer() {
        return new byte[0];
    }

    private static int append(byte[] bytes, byte[] out, int at) {
        System.arraycopy(bytes, 0, out, at, bytes.length);
        return at + bytes.length;
    }

    private static int append(String ascii, byte[] out, int at) {
        for (int index = 0; index < ascii.length(); index++) {
            out[at + index] = (byte) ascii.charAt(index);
        }
        return at + ascii.length();
    }
}
