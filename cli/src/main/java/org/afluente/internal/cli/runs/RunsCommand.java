package org.afluente.internal.cli.runs;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import org.afluente.avro.RunValue;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.Holdings;
import org.afluente.internal.runstore.RetainedOffsets;
import org.afluente.internal.runstore.RunCatalog;
import picocli.CommandLine.Command;

@Command(
        name = "runs",
        header = "List the published runs, newest first.",
        description =
                "A run is complete, incomplete (being published, or interrupted) or expired (retention has removed some of its records).",
        sortOptions = false)
public final class RunsCommand extends ClusterSubcommand implements Runnable {
    private record RunRow(
            String run,
            String study,
            String status,
            String startedAt,
            int stages,
            int slots,
            long records,
            long publishedRecords) {}

    @Override
    public void run() {
        List<RunRow> rows = cluster.nothingIsStored() ? List.of() : Sessions.reading(cluster, RunsCommand::list);
        if (terminal.json()) {
            terminal.printJson(rows);
        } else if (rows.isEmpty()) {
            terminal.err().println("No runs yet. Publish one with: afluente run CASE" + cluster.flags());
        } else {
            print(rows);
        }
    }

    private static List<RunRow> list(ClusterClients clients) {
        try (RunCatalog catalog = new RunCatalog(clients, run -> true)) {
            catalog.refresh();
            RetainedOffsets retained = new RetainedOffsets(clients);
            return catalog.runs().stream()
                    .map(run -> row(catalog.manifest(run).orElseThrow(), catalog.holdings(run, retained)))
                    .toList();
        }
    }

    private static RunRow row(RunValue manifest, Holdings holdings) {
        return new RunRow(
                holdings.run(),
                manifest.getStudy(),
                holdings.status().name().toLowerCase(Locale.ROOT),
                Instant.ofEpochMilli(manifest.getStartedAtMs())
                        .truncatedTo(ChronoUnit.SECONDS)
                        .toString(),
                manifest.getStages().size(),
                manifest.getClasses().stream()
                        .mapToInt(layout -> layout.getSlotIds().size())
                        .sum(),
                holdings.records(),
                holdings.published());
    }

    private void print(List<RunRow> rows) {
        String format = "%-16s  %-16s  %-20s  %6s  %6s  %13s  %s%n";
        terminal.out().printf(format, "RUN", "STATUS", "STARTED", "STAGES", "SLOTS", "RECORDS", "STUDY");
        for (RunRow row : rows) {
            String share =
                    row.status().equals("incomplete") ? " " + 100 * row.publishedRecords() / row.records() + "%" : "";
            terminal.out()
                    .printf(
                            Locale.ROOT,
                            format,
                            Terminal.printable(row.run()),
                            row.status() + share,
                            row.startedAt(),
                            row.stages(),
                            row.slots(),
                            String.format(Locale.ROOT, "%,d", row.records()),
                            Terminal.printable(row.study()));
        }
    }
}
