package org.afluente.internal.tables.table;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToIntFunction;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.text.Encoding;
import org.afluente.internal.tables.text.FileProblems;
import org.afluente.internal.tables.text.TextFile;

/** Every row of a text file. */
public final class CsvRows implements TextRows {
    /** The first wins a tie, since a comma may be a decimal mark and a space may be part of a cell. */
    private static final char[] DELIMITERS = {'\t', ';', '|', ',', ' '};

    private final Path path;
    private final String name;
    private final Encoding encoding;
    private final char delimiter;
    private final Reader reader;
    private final CsvRecords records;

    private CsvRows(Path path, String name, Encoding encoding, char delimiter) {
        this.path = path;
        this.name = name;
        this.encoding = encoding;
        this.delimiter = delimiter;
        try {
            reader = TextFile.open(path, name, encoding);
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        }
        records = new CsvRecords(reader, name, delimiter);
    }

    /** Splits the file by the delimiter whose rows have the highest {@code score}. */
    public static TextRows open(Path path, String name, Encoding encoding, ToIntFunction<TextRows> score) {
        char best = ',';
        int highest = 0;
        for (char delimiter : DELIMITERS) {
            int points;
            try (TextRows rows = new CsvRows(path, name, encoding, delimiter)) {
                points = score.applyAsInt(rows);
            } catch (InputException failure) {
                // A wrong delimiter can make valid quotes look unclosed. A true fault shows again on reading.
                points = 0;
            }
            if (points > highest) {
                best = delimiter;
                highest = points;
            }
        }
        return new CsvRows(path, name, encoding, best);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public boolean next() {
        try {
            return records.next();
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        }
    }

    @Override
    public long row() {
        return records.row();
    }

    @Override
    public List<String> cells() {
        return records.cells();
    }

    @Override
    public int width() {
        return delimiter == ' ' ? records.size() : records.width();
    }

    @Override
    public TextRows reopen() {
        return new CsvRows(path, name, encoding, delimiter);
    }

    @Override
    public char delimiter() {
        return delimiter;
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        }
    }
}
