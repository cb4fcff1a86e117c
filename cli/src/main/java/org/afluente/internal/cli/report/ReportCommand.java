package org.afluente.internal.cli.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.cli.ProgressLine;
import org.afluente.internal.cli.Subcommand;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.files.CaseOptions;
import org.afluente.internal.cli.files.CaseSource;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.report.Analysis;
import org.afluente.internal.report.Page;
import org.afluente.internal.report.figures.Figures;
import org.afluente.internal.report.figures.FiguresJson;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "report",
        description = {
            "Write a page that judges a case's scenarios against its record.",
            "One HTML file that works offline: a verdict, the plants that need a look, fan charts, seasonal statistics, droughts, correlation, the opening tree and inverted noise. Needs no Kafka. Exits with 0 whatever the verdict."
        },
        footer = {"", "Example:", "  afluente report examples/basin --out report.html"})
public final class ReportCommand extends Subcommand implements Runnable {
    private static final int PLANTS_SHOWN = 5;

    @Mixin
    private CaseSource source;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "The page to write. A name that ends in .json gets the figures instead.")
    private @Nullable Path out;

    @Override
    public void run() {
        if (out == null && !terminal.json()) {
            throw new InputException(
                    "--out", "no file is named", "Give --out report.html, or --json to print the figures.");
        }
        int threads = source.threads();
        CaseData data = source.read();
        ReportFile file = out == null
                ? null
                : new ReportFile(
                        out, source.directory(), data.reading().fileNames().values());
        Figures figures;
        try (ProgressLine progress = ProgressLine.start("Report", Analysis.STEPS)) {
            figures = Analysis.of(data, CaseOptions.FLAGS, threads, () -> progress.add(1));
        }
        if (file != null) {
            file.write(file.isJson() ? FiguresJson.of(figures) + "\n" : Page.of(figures));
        }
        if (terminal.json()) {
            terminal.out().println(FiguresJson.of(figures));
        } else {
            print(figures.verdict());
        }
    }

    private void print(Figures.Verdict verdict) {
        List<String> lines = new ArrayList<>(List.of(verdict.headline()));
        for (Figures.Suspect plant :
                verdict.plants().stream().limit(PLANTS_SHOWN).toList()) {
            String name = new Entity(EntityClass.INFLOW, plant.id(), plant.name(), 0).describe();
            lines.add("  " + name + ": " + plant.concerns().get(0).message());
        }
        if (verdict.plants().size() > PLANTS_SHOWN) {
            lines.add("  and " + (verdict.plants().size() - PLANTS_SHOWN) + " more");
        }
        lines.addAll(verdict.notes());
        lines.add("Wrote " + out);
        lines.forEach(line -> terminal.out().println(Terminal.printable(line)));
    }
}
