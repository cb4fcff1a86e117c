package org.afluente.internal.cli.files;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.cli.Flags;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Overrides;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The case that a command works on. */
public sealed class CaseSource permits CaseOptions {
    private static final int MAX_THREADS = 1024;

    @Parameters(index = "0", paramLabel = "CASE", description = "The case folder, which holds config.json.")
    private Path directory;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Override a value of config.json, as in --set training.tree_seed=7. Repeatable.")
    private Map<String, String> overrides = new LinkedHashMap<>();

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to use (default and most: all cores). The numbers do not depend on it.")
    private int threads = Runtime.getRuntime().availableProcessors();

    private List<Path> inputs = List.of();

    public Path directory() {
        return directory;
    }

    /** Each thread holds buffers of its own, and more threads than cores gain nothing. */
    public int threads() {
        return Math.min(
                Flags.within("--threads", threads, 1, MAX_THREADS),
                Runtime.getRuntime().availableProcessors());
    }

    public CaseData read() {
        CaseData data = CaseReader.read(directory, overrides);
        inputs = data.reading().fileNames().values().stream()
                .map(directory::resolve)
                .toList();
        return data;
    }

    /** The same case with further overrides, which win over those of {@code --set}. */
    public CaseData readWith(String flag, Map<String, String> further) {
        return CaseReader.read(directory, Overrides.set(overrides).and(flag, further));
    }

    /** The files that the last read opened. */
    List<Path> inputs() {
        return inputs;
    }
}
