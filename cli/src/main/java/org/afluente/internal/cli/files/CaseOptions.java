package org.afluente.internal.cli.files;

import org.afluente.internal.cli.Flags;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.study.Study;
import picocli.CommandLine.Option;

/** The case that a command works on, and the flags that shape its run. */
public final class CaseOptions extends CaseSource {
    public static final RunOptions.Names FLAGS = new RunOptions.Names("--values", "--exhaustive", "--complete-tree");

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

    public Study load() {
        CaseData data = read();
        int samples = Flags.within("--backward-samples", backwardSamples, 0, SizeLimits.BACKWARD_SAMPLES);
        return Fit.study(data, new RunOptions(values, exhaustive, completeTree, samples), FLAGS, threads());
    }
}
