package org.afluente.internal.cli.studies;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.study.LatestValues;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.schemas.kafka.Topic;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "editions",
        header = "List the editions that rollers have published, newest first.",
        description =
                "Each has the first day of its first stage, a revision that counts from 0, and its run. Below them are the hydros that the newest waits for, and its warnings.",
        sortOptions = false)
public final class EditionsCommand extends ClusterSubcommand implements Runnable {
    @Parameters(
            arity = "0..1",
            paramLabel = "STUDY",
            description = "The name of the case's folder. Default: every study.")
    private @Nullable String study;

    @Override
    public void run() {
        List<EditionRow> all = cluster.nothingIsStored() ? List.of() : cluster.reading(EditionsCommand::list);
        List<EditionRow> rows = all.stream()
                .filter(row -> study == null || row.study().equals(study))
                .toList();
        if (terminal.json()) {
            terminal.printJson(rows);
        } else if (!rows.isEmpty()) {
            print(rows);
        } else if (all.isEmpty()) {
            terminal.err().println("No editions yet. Publish the first with: afluente roll CASE" + cluster.flags());
        } else {
            terminal.err()
                    .println(Terminal.printable("No edition is of the study " + study + ". There are editions of "
                            + Text.list(all.stream()
                                    .map(EditionRow::study)
                                    .distinct()
                                    .toList()) + "."));
        }
    }

    private static List<EditionRow> list(ClusterClients clients) {
        List<ListedEdition> editions =
                ListedEdition.newestFirst(LatestValues.read(clients, Topic.EDITIONS, key -> true));
        Map<String, List<Integer>> awaited = new HashMap<>();
        LatestValues.read(clients, Topic.OUTLOOKS, key -> key.getHydroId() == null)
                .forEach((key, sum) -> awaited.put(key.getStudy(), sum.getAwaited()));
        try (RunCatalog runs = new RunCatalog(clients, run -> true)) {
            runs.refresh();
            Map<String, String> statuses = new HashMap<>();
            runs.holdings(editions.stream()
                            .map(ListedEdition::run)
                            .filter(run -> runs.manifest(run).isPresent())
                            .toList())
                    .forEach(held ->
                            statuses.put(held.run(), held.status().name().toLowerCase(Locale.ROOT)));
            List<EditionRow> rows = new ArrayList<>();
            for (ListedEdition edition : editions) {
                runs.requireReadable(edition.run());
                // Only a study's first row finds its list still there.
                List<Integer> lacking = Objects.requireNonNullElse(awaited.remove(edition.study()), List.of());
                rows.add(EditionRow.of(edition, statuses.getOrDefault(edition.run(), "deleted"), lacking));
            }
            return rows;
        }
    }

    private void print(List<EditionRow> rows) {
        int width = rows.stream().mapToInt(row -> row.study().length()).reduce("STUDY".length(), Math::max);
        String format = "%-" + width + "s  %-10s  %8s  %-16s  %-10s  %-20s  %s";
        PrintWriter out = terminal.out();
        out.println(String.format(
                Locale.ROOT, format, "STUDY", "START", "REVISION", "RUN", "STATUS", "PUBLISHED", "CHANGES"));
        rows.forEach(row -> out.println(Terminal.printable(String.format(
                        Locale.ROOT,
                        format,
                        row.study(),
                        row.startDate(),
                        row.revision(),
                        row.run(),
                        row.status(),
                        row.publishedAt(),
                        String.join("; ", row.notes())))
                .stripTrailing()));
        rows.stream()
                .filter(row -> !row.awaited().isEmpty())
                .forEach(row -> out.println(Terminal.printable("The stage of " + row.study() + " from "
                        + row.startDate() + " waits for " + Terminal.hydros(row.awaited()) + ".")));
        out.flush();
        Set<String> seen = new HashSet<>();
        rows.stream()
                .filter(row -> seen.add(row.study()))
                .forEach(newest -> terminal.printWarnings(
                        newest.warnings().stream()
                                .map(each -> new Finding(
                                        each.code(), Terminal.printable(newest.study() + ": " + each.message())))
                                .toList(),
                        ", listed by --json"));
    }
}
