package org.afluente.internal.casefile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
        Path last = directory.toAbsolutePath().normalize().getFileName();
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

    JsonValue requireJson(CaseFile file) {
        return json(file)
                .orElseThrow(() -> missing(file, ".json", "Every case needs it; examples/basin shows its content."));
    }

    Optional<JsonValue> json(CaseFile file) {
        return locate(file, JSON).map(name -> {
            opened.put(file, name);
            return JsonFile.read(directory.resolve(name), name, findings::add);
        });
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
                return reader.apply(table);
            }
        });
    }

    InputException missing(CaseFile file, String extensions, String fix) {
        return new InputException(
                file.stem() + extensions,
                "the file is missing from " + directory,
                lookalike(file)
                        .map(name -> "Is " + name + " meant to be it? If so, rename or convert it.")
                        .orElse(fix));
    }

    /** An optional file with a misspelt name is not read, which would otherwise change the study silently. */
    void warnOfLookalikes() {
        for (CaseFile file : CaseFile.values()) {
            if (!opened.containsKey(file) && !hasTable(file) && jsonName(file).isEmpty()) {
                lookalike(file)
                        .ifPresent(name -> warn(
                                "unknown-file",
                                name + " is not read. Did you mean " + file.stem() + ", as JSON, CSV or Parquet?"));
            }
        }
    }

    private Optional<String> locate(CaseFile file, List<String> extensions) {
        List<String> found = neighbours(file).stream()
                .filter(name ->
                        extensions.stream().anyMatch(extension -> name.equalsIgnoreCase(file.stem() + extension)))
                .toList();
        if (found.size() > 1) {
            throw new InputException(
                    String.join(" and ", found),
                    "both give the same data",
                    "Keep one and move the other out of the case.");
        }
        return found.stream().findFirst();
    }

    private Optional<String> lookalike(CaseFile file) {
        return neighbours(file).stream()
                .filter(name -> TypedText.likely(name.replaceFirst("\\..*", ""), List.of(file.stem()))
                        .isPresent())
                .map(TypedText::clean)
                .findFirst();
    }

    /** What lies in the folder where the file belongs, by path within the case. */
    private List<String> neighbours(CaseFile file) {
        String prefix = file.stem().substring(0, file.stem().indexOf('/') + 1);
        if (!Files.isDirectory(directory.resolve(prefix))) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(directory.resolve(prefix))) {
            return entries.map(entry -> prefix + entry.getFileName()).sorted().toList();
        } catch (IOException failure) {
            throw FileProblems.unreadable(directory.resolve(prefix).toString(), failure);
        }
    }
}
