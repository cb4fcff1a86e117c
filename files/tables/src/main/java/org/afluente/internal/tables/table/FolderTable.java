package org.afluente.internal.tables.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.text.FileProblems;

/** The part files of a folder as one table, with Hive's {@code key=value} subfolders as further columns. */
final class FolderTable extends Table {
    private static final int MAX_DEPTH = 6;

    private final Path folder;
    private final Predicate<List<String>> isHeader;
    private final List<Path> parts;
    private final int[] columnInPart;

    /** Parsed once for each part; NaN until then. */
    private final double[] keyNumbers;

    private int partIndex;
    private Table part;
    private Map<String, String> keys;

    private FolderTable(Path folder, String name, Predicate<List<String>> isHeader, List<Path> parts, Table first) {
        super(
                name,
                Stream.concat(
                                first.header().stream(),
                                keysOf(parts.get(0)).keySet().stream()
                                        .filter(key -> !first.header().contains(key)))
                        .toList(),
                TYPED);
        this.folder = folder;
        this.isHeader = isHeader;
        this.parts = parts;
        part = first;
        keys = keysOf(parts.get(0));
        columnInPart = IntStream.range(0, header().size())
                .map(column -> column < first.header().size() ? column : ABSENT)
                .toArray();
        keyNumbers = new double[header().size()];
        Arrays.fill(keyNumbers, Double.NaN);
    }

    static Table open(Path folder, String name, Predicate<List<String>> isHeader) throws IOException {
        Path root = folder.toRealPath();
        try (Stream<Path> files = Files.walk(root, MAX_DEPTH)) {
            List<Path> parts = files.filter(Files::isRegularFile)
                    .map(root::relativize)
                    .filter(FolderTable::isPart)
                    .sorted()
                    .toList();
            if (parts.isEmpty()) {
                throw new InputException(name, "the folder holds no part files", "Give a CSV or Parquet file.");
            }
            return new FolderTable(root, name, isHeader, parts, openPart(root, name, parts.get(0), isHeader));
        } catch (UncheckedIOException failure) {
            throw FileProblems.unreadable(name, Objects.requireNonNull(failure.getCause()));
        }
    }

    private static Table openPart(Path folder, String name, Path relative, Predicate<List<String>> isHeader) {
        return Tables.open(folder.resolve(relative), name + "/" + relative, isHeader);
    }

    /** Spark starts the names of files that hold no data, such as _SUCCESS and checksums, with "_" or ".". */
    private static boolean isPart(Path relative) {
        return StreamSupport.stream(relative.spliterator(), false)
                .noneMatch(element -> element.toString().matches("(?s)[_.].*"));
    }

    private static Map<String, String> keysOf(Path relative) {
        Map<String, String> keys = new LinkedHashMap<>();
        for (int depth = 0; depth < relative.getNameCount() - 1; depth++) {
            String[] pair = relative.getName(depth).toString().split("=", 2);
            if (pair.length == 2) {
                String escaped = pair[1].replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25");
                keys.put(pair[0], URLDecoder.decode(escaped, StandardCharsets.UTF_8));
            }
        }
        return keys;
    }

    @Override
    public boolean next() {
        while (!part.next()) {
            if (partIndex + 1 == parts.size()) {
                return false;
            }
            part.close();
            Path relative = parts.get(++partIndex);
            part = openPart(folder, name(), relative, isHeader);
            keys = keysOf(relative);
            Arrays.fill(keyNumbers, Double.NaN);
            for (int column = 0; column < header().size(); column++) {
                String title = header().get(column);
                columnInPart[column] = keys.containsKey(title) ? part.find(title) : part.require(title);
            }
        }
        return true;
    }

    @Override
    public String row() {
        return part.row() + " of " + parts.get(partIndex);
    }

    @Override
    public String text(int column) {
        return columnInPart[column] == ABSENT
                ? keys.getOrDefault(header().get(column), "")
                : part.text(columnInPart[column]);
    }

    @Override
    public int day(int column) {
        return columnInPart[column] == ABSENT ? super.day(column) : part.day(columnInPart[column]);
    }

    @Override
    double rawNumber(int column) {
        if (columnInPart[column] != ABSENT) {
            return part.rawNumber(columnInPart[column]);
        }
        if (Double.isNaN(keyNumbers[column])) {
            keyNumbers[column] = super.rawNumber(column);
        }
        return keyNumbers[column];
    }

    @Override
    public Table reopen() {
        return new FolderTable(folder, name(), isHeader, parts, openPart(folder, name(), parts.get(0), isHeader));
    }

    @Override
    public List<String> doubts() {
        return part.doubts();
    }

    @Override
    public void close() {
        part.close();
    }
}
