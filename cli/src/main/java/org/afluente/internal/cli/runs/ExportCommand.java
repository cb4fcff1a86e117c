package org.afluente.internal.cli.runs;

import java.nio.file.Path;
import java.time.Duration;
import org.afluente.internal.cli.files.ExportOptions;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.model.validation.ValidationReport;
import org.afluente.internal.runstore.KafkaRun;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.kafka.ClusterClients;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "export",
        header = "Write a published run as tables.",
        description =
                "Reads Kafka alone, and writes the same files as 'generate'; --live adds what was sent to the run since. The run must be complete, and --out is required.",
        footer = {"%nExample:", "  afluente export --out out --format csv --only forward_noise"},
        sortOptions = false)
public final class ExportCommand extends ClusterSubcommand implements Runnable {
    private record Exported(String run, String out, String validation, int warnings) {}

    @Mixin
    private RunArgument run;

    @Mixin
    private ExportOptions export;

    @Mixin
    private LiveTrajectories live;

    @Override
    public void run() {
        Path out = export.out();
        live.check(export);
        String idStart = run.idStart();
        Exported summary = cluster.reading(clients -> export(clients, idStart, out));
        terminal.print(
                summary,
                "Exported run " + summary.run() + " to " + out + " (validation: " + summary.validation() + ")");
    }

    private Exported export(ClusterClients clients, String idStart, Path out) {
        try (RunReader reader = RunReader.open(clients, idStart, Duration.ZERO)) {
            reader.holdings().requireComplete();
            RunContent content = new KafkaRun(reader, live.read(clients, reader, export, terminal), read -> {});
            export.check(content.description());
            ValidationReport report = export.write(content).validation();
            terminal.printWarnings(report.warnings());
            return new Exported(
                    reader.id(),
                    out.toString(),
                    report.status(),
                    report.warnings().size());
        }
    }
}
