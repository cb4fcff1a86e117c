package org.afluente.internal.cli.files;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.afluente.internal.cli.Subcommand;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.export.ExportResult;
import org.afluente.internal.export.RunJson;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "generate",
        description = {
            "Write a case's scenarios as tables, without Kafka.",
            "Needs --out. The files are the same, byte for byte, as those of 'run --out' and 'export'. They replace only what an earlier export wrote."
        },
        footer = {"", "Example:", "  afluente generate examples/basin --out out --format csv --values"})
public final class GenerateCommand extends Subcommand implements Runnable {
    @Mixin
    private CaseOptions caseOptions;

    @Mixin
    private ExportOptions exportOptions;

    @Override
    public void run() {
        Path out = exportOptions.out();
        Study study = caseOptions.load(terminal);
        RunDescription run = study.description();
        exportOptions.check(run);
        ExportResult export = exportOptions.write(new OfflineRun(study, caseOptions.threads()));
        terminal.printWarnings(export.validation().warnings());
        if (terminal.json()) {
            Map<String, Object> result = StudySummary.json(run);
            result.put("out", out.toString());
            result.put("rows", export.rows());
            result.put("validation", RunJson.validation(run, export.validation()));
            terminal.printJson(result);
            return;
        }
        StudySummary.print(terminal.out(), run, export.validation());
        StudySummary.line(terminal.out(), "Written to", Text.shellWord(Terminal.printable(out.toString())));
        export.rows()
                .forEach((file, rows) ->
                        terminal.out().printf(Locale.ROOT, "  %-32s%18s%n", file, Text.count(rows, "row")));
    }
}
