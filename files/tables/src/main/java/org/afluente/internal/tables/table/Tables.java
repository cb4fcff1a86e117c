package org.afluente.internal.tables.table;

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
    public static final int MAX_COLUMNS = 20_100;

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
        if (holdsRows(path, name)) {
            return new CsvTable(path, name, CsvLayout.detect(path, name, isHeader));
        }
        if (Files.isDirectory(path)) {
            return FileProblems.reading(name, () -> FolderTable.open(path, name, isHeader));
        }
        if (!isParquet(path, name)) {
            throw new InputException(
                    name, "is not a Parquet file", "Write or download it again, or name it .csv if it is text.");
        }
        return ParquetTable.open(path, name);
    }

    /** Whether it is to be read as {@link TextRows}: neither Parquet nor a folder, whose header is never in doubt. */
    public static boolean holdsRows(Path path, String name) {
        if (Files.isDirectory(path)) {
            return false;
        }
        requireFile(path, name, MAX_BYTES);
        return !isParquet(path, name)
                && !path.toString().toLowerCase(Locale.ROOT).endsWith(".parquet");
    }

    /** Refuses an empty or oversized file, also once unpacked, and a pipe or device, since those cannot be read twice. */
    public static void requireFile(Path path, String name, long maxBytes) {
        long size = FileProblems.reading(name, () -> Files.size(path));
        if (!Files.isRegularFile(path)) {
            throw new InputException(name, "is not a regular file", "Save the data in a file and give that.");
        }
        if (size == 0) {
            throw new InputException(name, "the file is empty", "Save or export it again.");
        }
        SizeLimits.require(name, "bytes", size, maxBytes);
        Gzip.check(path, name, maxBytes);
    }

    private static boolean isParquet(Path path, String name) {
        return FileProblems.reading(name, () -> Gzip.signature(path)).matches("PAR[1E]");
    }
}
