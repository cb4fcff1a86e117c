package org.afluente.internal.tables.table;

import java.io.Reader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.text.Encoding;
import org.afluente.internal.tables.text.FileProblems;
import org.afluente.internal.tables.text.TextFile;
import org.jspecify.annotations.Nullable;

/** Splits a text file into records of trimmed cells, in one reused buffer. An unclosed quote is an error. */
final class CsvRecords implements AutoCloseable {
    static final int MAX_RECORD_CHARS = 1 << 20;
    private static final int END = -1;

    private final Reader reader;
    private final String name;
    private final char delimiter;
    private final char[] input = new char[1 << 14];
    private int position;
    private int limit;
    private boolean afterReturn;

    private char[] chars = new char[256];
    private int length;
    private String[] above = {};
    private int[] starts = new int[16];
    private int[] ends = new int[16];
    private int size;
    private int width;
    private long row;

    /** A space as the delimiter stands for any run of spaces and tabs. */
    CsvRecords(Path path, String name, Encoding encoding, char delimiter) {
        reader = FileProblems.reading(name, () -> TextFile.open(path, name, encoding));
        this.name = name;
        this.delimiter = delimiter;
    }

    /** Counted from 1, as a spreadsheet shows it. */
    long row() {
        return row;
    }

    /** Without the empty cells at the end. */
    int size() {
        return size;
    }

    char[] chars() {
        return chars;
    }

    int start(int cell) {
        return cell < size ? starts[cell] : 0;
    }

    int end(int cell) {
        return cell < size ? ends[cell] : 0;
    }

    String text(int cell) {
        return new String(chars, start(cell), end(cell) - start(cell));
    }

    List<String> cells() {
        String[] cells = new String[size];
        for (int cell = 0; cell < size; cell++) {
            cells[cell] = cell < above.length && holds(cell, above[cell]) ? above[cell] : text(cell);
        }
        above = cells;
        return Arrays.asList(cells);
    }

    /** A plant or a date often repeats the row above, whose text then serves again, with its hash. */
    private boolean holds(int cell, String text) {
        boolean same = text.length() == ends[cell] - starts[cell];
        for (int at = text.length() - 1; same && at >= 0; at--) {
            same = text.charAt(at) == chars[starts[cell] + at];
        }
        return same;
    }

    /** The next record that is not blank, or null. */
    @Nullable
    Line nextLine() {
        while (next()) {
            if (size > 0) {
                return new Line(row, cells(), delimiter == ' ' ? size : width, delimiter);
            }
        }
        return null;
    }

    @Override
    public void close() {
        FileProblems.close(name, reader);
    }

    boolean next() {
        int c = read();
        if (afterReturn && c == '\n') {
            c = read();
        }
        if (c == END) {
            return false;
        }
        row++;
        length = 0;
        size = 0;
        for (int cell = 0; ; cell++) {
            int start = length;
            c = readCell(c);
            endCell(cell, start);
            if (c != delimiter) {
                afterReturn = c == '\r';
                width = cell + 1;
                return true;
            }
            c = read();
        }
    }

    /** Returns the character that ended the cell. */
    private int readCell(int first) {
        int c = first;
        while (c == ' ') {
            c = read();
        }
        if (c == '"') {
            c = readQuoted();
        }
        while (c != delimiter && c != '\n' && c != '\r' && c != END) {
            append(c);
            copyPlainCharacters();
            c = read();
        }
        return c;
    }

    /** Those that are in the buffer, have room, and can neither end a cell nor be a blank. */
    private void copyPlainCharacters() {
        int from = position;
        int to = length;
        int end = Math.min(limit, from + chars.length - to);
        for (char c; from < end && (c = input[from]) > ' ' && c != delimiter && c != '\u00A0'; from++) {
            chars[to++] = c;
        }
        position = from;
        length = to;
    }

    private int readQuoted() {
        while (true) {
            int c = read();
            if (c == END) {
                throw error("a quote is opened and never closed", "Close the quote, or remove it.");
            }
            if (c == '"') {
                c = read();
                if (c != '"') {
                    return c;
                }
            }
            append(c);
        }
    }

    private void endCell(int cell, int untrimmedStart) {
        if (cell == starts.length) {
            starts = Arrays.copyOf(starts, Math.min(2 * cell, Tables.MAX_COLUMNS));
            ends = Arrays.copyOf(ends, starts.length);
            SizeLimits.require(name + ", row " + row, "columns", cell + 1L, Tables.MAX_COLUMNS);
        }
        int start = untrimmedStart;
        while (start < length && isBlank(chars[start])) {
            start++;
        }
        while (start < length && isBlank(chars[length - 1])) {
            length--;
        }
        starts[cell] = start;
        ends[cell] = length;
        if (start < length) {
            size = cell + 1;
        }
    }

    private static boolean isBlank(char c) {
        return c <= ' ' || c == '\u00A0' || c == '\uFEFF' || c == '\u200B';
    }

    private void append(int c) {
        if (length == chars.length) {
            if (length >= MAX_RECORD_CHARS) {
                throw error(
                        "the row is longer than the limit of " + Text.count(MAX_RECORD_CHARS, "character"),
                        "Look for a quote that is never closed, and check that the file is CSV.");
            }
            chars = Arrays.copyOf(chars, 2 * length);
        }
        chars[length++] = (char) c;
    }

    private int read() {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, FileProblems.reading(name, () -> reader.read(input)));
            if (limit == 0) {
                return END;
            }
        }
        char c = input[position++];
        return delimiter == ' ' && (c == '\t' || c == '\u00A0') ? ' ' : c;
    }

    private InputException error(String problem, String fix) {
        return new InputException(name + ", row " + row, problem, fix);
    }
}
