package org.afluente.internal.cli.files;

import org.afluente.internal.cli.Flags;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.RunOptions;
import picocli.CommandLine.Option;

/** The flags that say what a run holds. */
public final class RunFlags {
    public static final RunOptions.Names NAMES =
            new RunOptions.Names("--values", "--exhaustive", "--complete-tree", "--backward-samples");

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

    public RunOptions options() {
        int samples = Flags.within("--backward-samples", backwardSamples, 0, SizeLimits.BACKWARD_SAMPLES);
        return new RunOptions(values, exhaustive, completeTree, samples);
    }
}
