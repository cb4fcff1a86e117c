package org.afluente.internal.cli.files;

import java.nio.file.Path;
import org.afluente.internal.importer.InitRequest;
import org.afluente.internal.importer.StudyCycle;
import org.afluente.internal.model.law.NoiseLaw;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code init} that say what kind of study to make of the record. */
final class StudyFormOptions {
    @Option(
            names = "--cascade",
            paramLabel = "FILE",
            description =
                    "The confhd.dat of a vazoes.dat: gives the deck's plants, each with only the water that joins the river below the plants upstream.")
    private @Nullable Path cascade;

    @Option(
            names = "--cycle",
            paramLabel = "CYCLE",
            description = "The length of a stage: monthly (default) or weekly.")
    private StudyCycle cycle = StudyCycle.MONTHLY;

    @Option(
            names = "--noise",
            paramLabel = "LAW",
            description =
                    "normal (default), as in Cobre, or multiplicative, which gives skewed inflows and longer droughts. Cobre refuses such a case.")
    private NoiseLaw noise = NoiseLaw.NORMAL;

    InitRequest.StudyForm form() {
        return new InitRequest.StudyForm(cycle, cascade, noise);
    }
}
