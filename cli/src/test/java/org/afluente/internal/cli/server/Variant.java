package org.afluente.internal.cli.server;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.study.Study;

/** The example basin under another seed, and so another run id, with so many forward passes. */
record Variant(int seed, int passes) {
    static final int STAGES = 24;
    static final int WINDOWS = 64;
    static final int HYDROS = 4;
    static final Path BASIN = Path.of(System.getProperty("afluente.root"), "examples", "basin");

    private Map<String, String> overrides() {
        return Map.of(
                "training.tree_seed", Integer.toString(seed), "training.forward_passes", Integer.toString(passes));
    }

    List<String> arguments() {
        List<String> arguments = new ArrayList<>(List.of(BASIN.toString()));
        overrides().forEach((key, value) -> arguments.addAll(List.of("--set", key + "=" + value)));
        return arguments;
    }

    Study study() {
        return Fit.study(CaseReader.read(BASIN, overrides()), new RunOptions(false, false, false, 0), 1);
    }

    /** Five training iterations, and one simulation of each window. */
    int forwardRecords() {
        return STAGES * (5 * passes + WINDOWS);
    }

    /** By topic, as the example's README gives them. */
    Map<String, Integer> records() {
        return Map.of(
                "models",
                HYDROS,
                "observations",
                HYDROS * WINDOWS,
                "inverted",
                STAGES * WINDOWS,
                "openings",
                STAGES * 20,
                "forward",
                forwardRecords(),
                "rejected",
                0);
    }
}
