package org.afluente.internal.cli.runs;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.afluente.avro.RunValue;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.runstore.Holdings;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "runs",
        header = "List the published runs, newest first.",
        description =
                "A run is complete, incomplete (being published, or interrupted) or expired (some of its records are gone). Runs of one study are shown with the settings in which they differ.",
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
            long publishedRecords,
            Map<String, Object> differsIn) {}

    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "List only the newest N.")
    private int limit = Integer.MAX_VALUE;

    @Option(names = "--study", paramLabel = "NAME", description = "List only the runs of this study.")
    private @Nullable String study;

    private int unlisted;
    private boolean warned;

    @Override
    public void run() {
        if (limit < 1) {
            throw new InputException("--limit", limit + " would list no run", "Use 1 or more.");
        }
        List<RunRow> rows = cluster.nothingIsStored() ? List.of() : cluster.reading(this::list);
        if (terminal.json()) {
            terminal.printJson(rows);
        } else if (rows.isEmpty() && unlisted > 0) {
            terminal.err()
                    .println("No run is of the study " + Terminal.printable(String.valueOf(study))
                            + ". Without --study, " + Text.count(unlisted, "run") + " would be listed.");
        } else if (!rows.isEmpty()) {
            print(rows);
        } else if (!warned) {
            terminal.err().println("No runs yet. Publish one with: afluente run CASE" + cluster.flags());
        }
    }

    private List<RunRow> list(ClusterClients clients) {
        try (RunCatalog catalog = new RunCatalog(clients, run -> true)) {
            catalog.refresh();
            catalog.unreadableRuns().forEach(run -> warn(run, "this schema registry cannot decode its manifest"));
            for (String run : catalog.index().runs()) {
                if (catalog.manifest(run).isEmpty()
                        && !catalog.isDeleted(run)
                        && !catalog.unreadableRuns().contains(run)) {
                    warn(
                            run,
                            "its manifest is gone from " + clients.name(Topic.RUNS)
                                    + ". Publish its case again to restore it");
                }
            }
            catalog.deletedElsewhere()
                    .forEach(run -> warn(
                            run,
                            "it was deleted where these topics are mirrored from, which frees nothing here. Free it with: afluente delete "
                                    + run + cluster.flags()));
            Map<String, RunValue> manifests = new LinkedHashMap<>();
            catalog.runs()
                    .forEach(run -> manifests.put(run, catalog.manifest(run).orElseThrow()));
            int all = manifests.size();
            manifests.values().removeIf(manifest -> study != null && !study.equals(manifest.getStudy()));
            List<String> listed = manifests.keySet().stream().limit(limit).toList();
            unlisted = all - listed.size();
            Map<String, Map<String, Object>> differences = RunSettings.differences(manifests);
            return catalog.holdings(listed).stream()
                    .map(holdings -> row(
                            catalog.manifest(holdings.run()).orElseThrow(),
                            holdings,
                            differences.getOrDefault(holdings.run(), Map.of())))
                    .toList();
        }
    }

    private void warn(String run, String cause) {
        terminal.warn("run " + Terminal.printable(run) + " is left out, because " + cause);
        warned = true;
    }

    private static RunRow row(RunValue manifest, Holdings holdings, Map<String, Object> differsIn) {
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
                holdings.published(),
                differsIn);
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
                            Terminal.printable(row.study() + differences(row)));
        }
    }

    private static String differences(RunRow row) {
        return row.differsIn().entrySet().stream()
                .map(setting -> "  " + setting.getKey() + "=" + setting.getValue())
                .collect(Collectors.joining());
    }
}
