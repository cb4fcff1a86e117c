package org.afluente.internal.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.afluente.internal.disk.AtomicFiles;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.json.JsonFile;
import org.afluente.internal.tables.json.JsonValue;
import org.afluente.internal.tables.text.FileProblems;

/**
 * Where an export goes. It replaces only what an earlier export's manifest lists, and never leaves tables of two
 * runs side by side.
 */
final class ExportFolder {
    static final String MANIFEST = "manifest.json";
    static final String VALIDATION = "validation.json";

    private final Path out;
    private final Set<String> written;
    private final Set<String> earlier = new TreeSet<>();
    private boolean sameRun;

    /** Throws InputException where writing these files would destroy or change an input. */
    ExportFolder(Path out, String runId, Collection<String> files) {
        this.out = out;
        written = new TreeSet<>(files);
        written.add(VALIDATION);
        refuseCase();
        readEarlierManifest(runId);
        for (String name : Stream.concat(written.stream(), Stream.of(MANIFEST)).toList()) {
            if (!earlier.contains(name) && Files.exists(out.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                throw new InputException(
                        out.resolve(name).toString(),
                        "the file exists and no earlier export wrote it",
                        "Move it away, or choose another --out.");
            }
        }
    }

    /** Refuses to replace a table of an earlier export that the case reads through a link. */
    void refuseReplacing(Path input) {
        try {
            for (String name : earlier) {
                if (Files.exists(out.resolve(name)) && Files.isSameFile(input, out.resolve(name))) {
                    throw new InputException(
                            out.resolve(name).toString(),
                            "the case reads this file as " + input,
                            "Choose another --out.");
                }
            }
        } catch (IOException failure) {
            throw FileProblems.unreadable(input.toString(), failure);
        }
    }

    /** What the folder will hold beside the manifest. Other tables of the same run stay. */
    Set<String> contents() {
        Set<String> contents = new TreeSet<>(written);
        if (sameRun) {
            earlier.stream()
                    .filter(name -> !name.equals(MANIFEST) && Files.exists(out.resolve(name)))
                    .forEach(contents::add);
        }
        return contents;
    }

    /** Moves the finished files in, and returns the tables of another run that it removed. */
    List<String> commit(Path staging) throws IOException {
        List<String> removed = new ArrayList<>();
        for (String name : sameRun ? Set.<String>of() : earlier) {
            if (!name.equals(MANIFEST) && Files.deleteIfExists(out.resolve(name)) && !written.contains(name)) {
                removed.add(name);
            }
        }
        // The manifest goes first: the next export refuses to replace a file that no manifest lists, even after a
        // crash.
        AtomicFiles.replace(out.resolve(MANIFEST), staging.resolve(MANIFEST));
        for (String name : written) {
            AtomicFiles.replace(out.resolve(name), staging.resolve(name));
        }
        return removed;
    }

    private void refuseCase() {
        if (Files.exists(out) && !Files.isDirectory(out)) {
            throw new InputException(out.toString(), "is a file, and --out needs a folder", "Choose another --out.");
        }
        Path folder;
        try {
            folder = Files.exists(out) ? out.toRealPath() : out.toAbsolutePath().normalize();
        } catch (IOException failure) {
            throw FileProblems.unwritable(out, failure);
        }
        if (isScenarioFolder(folder) || isScenarioFolder(out.toAbsolutePath().normalize())) {
            throw new InputException(
                    out.toString(),
                    "is the scenarios folder of a case, where exported tables would replace or become its inputs",
                    "Export to another folder, and copy in the tables that the case should read.");
        }
    }

    private static boolean isScenarioFolder(Path folder) {
        return folder.endsWith("scenarios") && Files.exists(folder.resolveSibling("stages.json"));
    }

    private void readEarlierManifest(String runId) {
        Path path = out.resolve(MANIFEST);
        if (!Files.isRegularFile(path)) {
            return;
        }
        JsonValue manifest = JsonFile.read(path, path.toString());
        if (!manifest.peek("generator").textOr("").equals(RunJson.GENERATOR)) {
            return;
        }
        sameRun = manifest.peek("run_id").text().equals(runId);
        earlier.add(MANIFEST);
        // Bare names only: an edited manifest must not point the clean-up at another folder.
        manifest.peek("files").list().stream()
                .map(JsonValue::text)
                .filter(name -> name.matches("[a-z0-9_]+\\.(csv|parquet|arrow|json)"))
                .forEach(earlier::add);
    }
}
