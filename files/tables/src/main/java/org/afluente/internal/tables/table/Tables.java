package org.afluente.internal.tables.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.tables.text.FileProblems;
import org.afluente.internal.tables.text.Gzip;
import org.afluente.internal.tables.text.TypedText;

/** Opens a table by what it holds, not by its extension. */
public final class Tables {
    public static final long MAX_BYTES = 16L << 30;
    public static final long MAX_ROWS = 1_000_000_000L;
    public static final int MAX_COLUMNS = SizeLimits.SLOTS + 100;

    private Tables() {}

    /** Opens a table whose header row holds {@code firstColumn}. */
    public static Table open(Path path, String name, String firstColumn) {
        String key = TypedText.key(firstColumn);
        return open(
                path,
                name,
                cells -> cells.size() > 1 && cells.stream().map(TypedText::key).anyMatch(key::equals));
    }

    /**
     * Opens a CSV file, a Parquet file, or a folder of part files.
     *
     * @param name stands for the file in messages
     * @param isHeader tells the header row of a CSV file from the titles above it
     */
    public static Table open(Path path, String name, Predicate<List<String>> isHeader) {
        try {
            if (Files.isDirectory(path)) {
                return FolderTable.open(path, name, isHeader);
            }
            requireFile(path, name, MAX_BYTES);
            if (isParquet(path)) {
                return ParquetTable.open(path, name);
            }
            if (path.toString().toLowerCase(Locale.ROOT).endsWith(".parquet")) {
                throw new InputException(
                        name, "is not a Parquet file", "Write or download it again, or name it .csv if it is text.");
            }
            return new CsvTable(path, name, CsvLayout.detect(path, name, isHeader));
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        }
    }

    /** Whether it is to be read as {@link TextRows}: neither Parquet nor a folder, whose header is never in doubt. */
    public static boolean holdsRows(Path path, String name) {
        try {
            if (Files.isDirectory(path)) {
                return false;
            }
            requireFile(path, name, MAX_BYTES);
            return !isParquet(path) && !path.toString().toLowerCase(Locale.ROOT).endsWith(".parquet");
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        }
    }

    /** Refuses an empty or oversized file, also once unpacked, and a pipe or device, since those cannot be read twice. */
    public static void requireFile(Path path, String name, long maxBytes) throws IOException {
        long size = Files.size(path);
        if (!Files.isRegularFile(path)) {
            throw new InputException(name, "is not a regular file", "Save the data in a file and give that.");
        }
        if (size == 0) {
            throw new InputException(name, "the file is empty", "Save or export it again.");
        }
        SizeLimits.require(name, "bytes", size, maxBytes);
        Gzip.check(path, name, maxBytes);
    }

    private static boolean isParquet(Path path) throws IOException {
        try (InputStream input = Files.newInputStream(path)) {
            String magic = new String(input.readNBytes(4), StandardCharsets.US_ASCII);
            return magic.equals("PAR1") || magic.equals("PARE");
        }
    }
}
