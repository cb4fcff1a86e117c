package org.afluente.internal.cli.files;

import org.afluente.internal.cli.Terminal;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.study.Study;
import picocli.CommandLine.Mixin;

/** The case that a command works on, and the flags that shape its run. */
public final class CaseOptions extends CaseSource {
    @Mixin
    private RunFlags run = new RunFlags();

    /** The case's study, or the edition that the flags ask for, which it describes. */
    public Study load(Terminal terminal) {
        CaseData data = read();
        FormatSummary.print(data, terminal);
        Study study = prepare(data, run.options()).study();
        describeEdition(terminal);
        return study;
    }
}
