package org.afluente.internal.cli.report;

import java.nio.file.Path;
import java.util.function.Function;
import org.afluente.internal.cli.ProgressLine;
import org.afluente.internal.cli.Subcommand;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.files.CaseSource;
import org.afluente.internal.cli.files.FormatSummary;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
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
            "One HTML file that works offline: a verdict, the plants that need a look, the models to try, fan charts, seasonal statistics, droughts, correlation, the opening tree and inverted noise. Needs no Kafka. Exits with 0 whatever the verdict."
        },
        footer = {
            "",
            "Examples:",
            "  afluente report examples/basin --out report.html",
            "  afluente report examples/basin --out report.html --against estimation.noise=multiplicative"
        })
public final class ReportCommand extends Subcommand implements Runnable {
    @Mixin
    private CaseSource source;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "The page to write. A name that ends in .json gets the figures instead.")
    private @Nullable Path out;

    @Mixin
    private AgainstFlag against = new AgainstFlag();

    @Override
    public void run() {
        if (out == null && !terminal.json()) {
            throw new InputException(
                    "--out", "no file is named", "Give --out report.html, or --json to print the figures.");
        }
        CaseData data = source.read();
        FormatSummary.print(data, terminal);
        ReportFile file = out == null ? null : new ReportFile(out, source.directory(), data, Figures.FORMAT);
        Figures figures = analyse(data, against.read(source::readWith));
        source.describeEdition(terminal);
        if (file != null) {
            file.write(file.isJson() ? FiguresJson.of(figures) + "\n" : Page.of(figures));
        }
        if (terminal.json()) {
            terminal.out().println(Terminal.escaped(FiguresJson.of(figures)));
        } else {
            VerdictLines.of(figures).forEach(terminal.out()::println);
            terminal.out().println("Wrote " + out);
        }
    }

    private Figures analyse(CaseData own, @Nullable CaseData other) {
        int threads = source.threads();
        try (ProgressLine progress =
                ProgressLine.start("Report", other == null ? Analysis.STEPS : 2L * Analysis.STEPS)) {
            Function<CaseData, Figures> analysis =
                    data -> Analysis.of(data, source::prepare, threads, () -> progress.add(1));
            if (other == null) {
                return analysis.apply(own);
            }
            // The other model goes first, as it is the more likely to be refused.
            Figures rival = analysis.apply(other);
            return analysis.apply(own).beside(rival, against.settings());
        }
    }
}
