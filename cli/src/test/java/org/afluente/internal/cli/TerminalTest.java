package org.afluente.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.validation.WarningKind;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Command;

class TerminalTest {
    @Command
    static final class Probe extends Subcommand {}

    @Test
    void whatNeedsActionComesFirstAndHarmlessWarningsAreOnlyCounted() {
        List<Finding> warnings = List.of(
                new Finding("seasonal-roots", "hydro 1: a root"),
                new Finding("seasonal-roots", "hydro 2: a root"),
                new Finding("extreme-noise", "hydro 2: a flood"),
                new Finding("history-gap", "hydro 3: a gap"));
        StringWriter err = new StringWriter();
        Probe command = new Probe();
        new CommandLine(command).setErr(new PrintWriter(err));

        command.terminal.printWarnings(warnings);

        assertThat(err.toString().lines())
                .containsExactly(
                        "warning: hydro 3: a gap",
                        "warning: on the fit of hydro 2: a flood",
                        "note: 2 harmless warnings (seasonal-roots), listed in validation.json and by check --json");
        assertThat(WarningKind.summarise(warnings)).isEqualTo("1 warning to act on, 1 on the model's fit, 2 harmless");
    }
}
