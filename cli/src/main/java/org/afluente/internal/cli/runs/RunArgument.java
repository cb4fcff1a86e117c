package org.afluente.internal.cli.runs;

import java.util.Locale;
import org.afluente.internal.model.InputException;
import picocli.CommandLine.Parameters;

/** The optional RUN of a command that reads. */
final class RunArgument {
    @Parameters(
            arity = "0..1",
            paramLabel = "RUN",
            description = "A run's id, or its first digits. Default: the newest run.")
    private String run = "";

    /** Empty for the newest run. */
    String idStart() {
        return idStart(run);
    }

    static String idStart(String run) {
        if (!run.matches("[0-9a-fA-F]{0,16}")) {
            throw new InputException(
                    "RUN",
                    "'" + run + "' is not a run id",
                    "Give up to 16 hexadecimal digits, as 'afluente runs' lists them.");
        }
        return run.toLowerCase(Locale.ROOT);
    }
}
