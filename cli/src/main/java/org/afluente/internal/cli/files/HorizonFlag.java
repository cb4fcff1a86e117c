package org.afluente.internal.cli.files;

import java.util.List;
import org.afluente.internal.cli.Flags;
import org.afluente.internal.edition.HorizonRule;
import picocli.CommandLine.Option;

/** What an edition keeps of the case's horizon. */
public final class HorizonFlag {
    @Option(
            names = "--horizon",
            paramLabel = "moving|fixed",
            description =
                    "Whether an edition keeps the number of stages (moving, the default) or the end date (fixed).")
    private String rule = HorizonRule.MOVING.label();

    public HorizonRule rule() {
        return Flags.choice("--horizon", rule, List.of(HorizonRule.values()));
    }
}
