package org.afluente.internal.cli.files;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.model.Limits;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.study.Study;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The case that a command works on, and the flags that shape its run. */
public final class CaseOptions {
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
            description = "Threads to use (default: all cores). The numbers do not depend on it.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--values", description = "Add inflows, loads and non-controllable generation in physical units.")
    private boolean values;

    @Option(names = "--exhaustive", description = "Let in-sample picks cycle through the openings without replacement.")
    private boolean exhaustive;

    @Option(
            names = "--complete-tree",
            description = "Add every node of the scenario tree, with its probability and values.")
    private boolean completeTree;

    @Option(
            names = "--backward-samples",
            paramLabel = "N",
            description = "Add N sampled openings per iteration and stage, for Monte Carlo backward passes.")
    private int backwardSamples;

    private List<Path> inputs = List.of();

    public Path directory() {
        return directory;
    }

    public int threads() {
        return Flags.within("--threads", threads, 1, Flags.MAX_THREADS);
    }

    public Study load() {
        return prepare(read());
    }

    public CaseData read() {
        CaseData data = CaseReader.read(directory, overrides);
        inputs = data.fileNames().values().stream().map(directory::resolve).toList();
        return data;
    }

    public Study prepare(CaseData data) {
        int samples = Flags.within("--backward-samples", backwardSamples, 0, Limits.BACKWARD_SAMPLES);
        return Study.prepare(data, new RunOptions(values, exhaustive, completeTree, samples), threads());
    }

    /** The files that the last read opened. */
    List<Path> inputs() {
        return inputs;
    }
}
