package org.afluente.internal.casefile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.tables.json.JsonFile;
import org.afluente.internal.tables.json.JsonValue;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.table.Tables;
import org.afluente.internal.tables.text.FileProblems;
import org.afluente.internal.tables.text.TypedText;

/** Finds the files of a case, and collects the names of those opened and the warnings about them. */
final class CaseFolder {
    private static final List<String> JSON = List.of(".json");
    private static final List<String> TABLES = List.of(".parquet", ".csv", ".tsv");

    private final Path directory;
    private final Map<CaseFile, String> opened = new EnumMap<>(CaseFile.class);
    private final Set<String> unused = new HashSet<>();
    private final List<Finding> findings = new ArrayList<>();

    CaseFolder(Path directory) {
        if (!Files.isDirectory(directory)) {
            throw Files.exists(directory)
                    ? new InputException(
                            directory.toString(),
                            "is a file, and a case is a folder",
                            "Give the folder that holds config.json, or make a case from a record with: afluente init DIR --history FILE")
                    : new InputException(
                            directory.toString(),
                            "no such folder",
                            "Give the folder that holds the case's config.json.");
        }
        this.directory = directory;
    }

    String name() {
        Path last = absolute(directory).getFileName();
        return last == null ? "case" : TypedText.clean(last.toString());
    }

    Map<CaseFile, String> fileNames() {
        return Collections.unmodifiableMap(opened);
    }

    List<Finding> findings() {
        return List.copyOf(findings);
    }

    void warn(String code, String message) {
        findings.add(new Finding(code, message));
    }

    /** The caller must {@link #finish} it. */
    JsonValue requireJson(CaseFile file) {
        return openJson(file)
                .orElseThrow(() -> missing(file, ".json", "Every case needs it; examples/basin shows its content."));
    }

    /** Empty where the case has no such file. The keys that {@code reader} does not ask for are named. */
    <T> Optional<T> json(CaseFile file, Function<JsonValue, T> reader) {
        return openJson(file).map(root -> {
            T read = reader.apply(root);
            finish(file, root);
            return read;
        });
    }

    /** For a look at part of a file. Its other keys are not named. */
    Optional<JsonValue> openJson(CaseFile file) {
        return locate(file, JSON).map(name -> {
            opened.put(file, name);
            return JsonFile.read(directory.resolve(name), name);
        });
    }

    /** Names the keys that nobody has asked for. */
    void finish(CaseFile file, JsonValue root) {
        findings.addAll(Leftovers.keys(file, root));
    }

    /** The name that the file has in this case, without opening it. */
    Optional<String> jsonName(CaseFile file) {
        return locate(file, JSON);
    }

    boolean hasTable(CaseFile file) {
        return locate(file, TABLES).isPresent();
    }

    /** Empty where the case has no such table. {@code keyColumn} identifies the header row. */
    <T> Optional<T> table(CaseFile file, String keyColumn, Function<Table, T> reader) {
        return locate(file, TABLES).map(name -> {
            opened.put(file, name);
            try (Table table = Tables.open(directory.resolve(name), name, keyColumn)) {
                T read = reader.apply(table);
                findings.addAll(Leftovers.columns(table));
                return read;
            }
        });
    }

    /** Names the table, if the case has it. */
    void warnOfUnused(CaseFile table, String reason) {
        for (String name : named(table, TABLES)) {
            unused.add(name);
            warn("unused-file", name + " is not used: " + reason + ".");
        }
    }

    /** Names every file that nobody has opened, except those in {@code readElsewhere}. */
    void warnOfOtherFiles(List<Path> readElsewhere) {
        List<Path> others = readElsewhere.stream().map(CaseFolder::absolute).toList();
        findings.addAll(Leftovers.files(
                this,
                entry -> opened.containsValue(entry)
                        || unused.contains(entry)
                        || others.stream().anyMatch(other -> other.startsWith(absolute(directory.resolve(entry))))));
    }

    boolean isFolder(String entry) {
        return Files.isDirectory(directory.resolve(entry));
    }

    /** What lies in a folder, by path within the case. {@code prefix} is empty or ends with a slash. */
    List<String> entries(String prefix) {
        if (!isFolder(prefix)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(directory.resolve(prefix))) {
            return entries.map(entry -> prefix + entry.getFileName()).sorted().toList();
        } catch (IOException failure) {
            throw FileProblems.unreadable(directory.resolve(prefix).toString(), failure);
        }
    }

    /** As {@link #entries} takes it. */
    static String folderOf(CaseFile file) {
        return file.stem().substring(0, file.stem().indexOf('/') + 1);
    }

    static String stemOf(String entry) {
        return entry.replaceFirst("\\..*", "");
    }

    InputException missing(CaseFile file, String extensions, String fix) {
        return new InputException(
                file.stem() + extensions,
                "the file is missing from " + directory,
                lookalike(file)
                        .map(name -> "Is " + name + " meant to be it? If so, rename or convert it.")
                        .orElse(fix));
    }

    private static Path absolute(Path path) {
        return path.toAbsolutePath().normalize();
    }

    private List<String> named(CaseFile file, List<String> extensions) {
        return entries(folderOf(file)).stream()
                .filter(name ->
                        extensions.stream().anyMatch(extension -> name.equalsIgnoreCase(file.stem() + extension)))
                .toList();
    }

    private Optional<String> locate(CaseFile file, List<String> extensions) {
        List<String> found = named(file, extensions);
        if (found.size() > 1) {
            throw new InputException(
                    String.join(" and ", found),
                    "both give the same data",
                    "Keep one and move the other out of the case.");
        }
        return found.stream().findFirst();
    }

    private Optional<String> lookalike(CaseFile file) {
        return entries(folderOf(file)).stream()
                .filter(name ->
                        TypedText.likely(stemOf(name), List.of(file.stem())).isPresent())
                .map(TypedText::clean)
                .findFirst();
    }
}
