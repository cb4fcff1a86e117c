package org.afluente.internal.cli.report;

import java.nio.file.Path;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.cli.ProgressLine;
import org.afluente.internal.cli.Subcommand;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.files.FormatSummary;
import org.afluente.internal.cli.files.SetFlag;
import org.afluente.internal.cli.files.ThreadsFlag;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.report.Page;
import org.afluente.internal.report.figures.FiguresJson;
import org.afluente.internal.report.hindcast.Hindcast;
import org.afluente.internal.report.hindcast.HindcastFigures;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "hindcast",
        description = {
            "Score a case's model on years that it was not fitted to.",
            "Fits the earlier years of the history, draws scenarios from each later month or week, and prints their skill, coverage and bias by lead. Needs no Kafka. Exits with 0 whether or not the bands hold."
        },
        footer = {
            "",
            "Examples:",
            "  afluente hindcast examples/basin",
            "  afluente hindcast examples/basin --out hindcast.html --against estimation.noise=multiplicative"
        })
public final class HindcastCommand extends Subcommand implements Runnable {
    private static final String FROM = "--from";

    @Parameters(index = "0", paramLabel = "CASE", description = "The case folder, which holds config.json.")
    private Path directory;

    @Option(
            names = FROM,
            paramLabel = "YEAR",
            description =
                    "The first year to judge. Default: the history's 47th, or earlier to leave 20 years to judge, but not before its 21st.")
    private @Nullable Integer from;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Also draw the scores in this page. A name that ends in .json gets the figures instead.")
    private @Nullable Path out;

    @Mixin
    private SetFlag set = new SetFlag();

    @Mixin
    private AgainstFlag against = new AgainstFlag();

    @Mixin
    private ThreadsFlag threads = new ThreadsFlag();

    @Override
    public void run() {
        CaseData data = CaseReader.read(directory, set.overrides());
        FormatSummary.print(data, terminal);
        ReportFile file = out == null ? null : new ReportFile(out, directory, data, HindcastFigures.FORMAT);
        CaseData other = against.read(
                (flag, values) -> CaseReader.read(directory, set.overrides().and(flag, values)));
        HindcastFigures figures =
                score(new Hindcast(data, from, FROM), other == null ? null : new Hindcast(other, from, FROM));
        if (file != null) {
            file.write(file.isJson() ? FiguresJson.of(figures) + "\n" : Page.of(figures));
        }
        terminal.printWarnings(figures.warnings(), ", listed by --json and in the page");
        if (terminal.json()) {
            terminal.out().println(Terminal.escaped(FiguresJson.of(figures)));
            return;
        }
        HindcastLines.of(figures).forEach(terminal.out()::println);
        if (out != null) {
            terminal.out().println("Wrote " + out);
        }
    }

    private HindcastFigures score(Hindcast own, @Nullable Hindcast other) {
        int count = threads.count();
        try (ProgressLine progress = ProgressLine.start("Hindcast", (other == null ? 1L : 2L) * own.steps())) {
            Runnable step = () -> progress.add(1);
            // The other model goes first, as it is the more likely to be refused.
            HindcastFigures rival = other == null ? null : other.run(count, step);
            HindcastFigures figures = own.run(count, step);
            return rival == null ? figures : figures.beside(rival, against.settings());
        }
    }
}
