package org.afluente.internal.cli.files;

import java.nio.file.Path;
import java.util.List;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.study.Study;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The case that a command works on, and the flags that shape its run. */
public final class CaseOptions {
    public static final RunOptions.Names FLAGS = new RunOptions.Names("--values", "--exhaustive", "--complete-tree");

    @Mixin
    private CaseSource source;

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

    public Path directory() {
        return source.directory();
    }

    public int threads() {
        return source.threads();
    }

    public Study load() {
        return prepare(read());
    }

    public CaseData read() {
        return source.read();
    }

    public Study prepare(CaseData data) {
        int samples = Flags.within("--backward-samples", backwardSamples, 0, SizeLimits.BACKWARD_SAMPLES);
        return Study.prepare(data, new RunOptions(values, exhaustive, completeTree, samples), FLAGS, threads());
    }

    /** The files that the last read opened. */
    List<Path> inputs() {
        return source.inputs();
    }
}
