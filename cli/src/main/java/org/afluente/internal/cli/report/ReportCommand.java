package org.afluente.internal.cli.report;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.afluente.internal.cli.ProgressLine;
import org.afluente.internal.cli.Subcommand;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.files.CaseSource;
import org.afluente.internal.model.Finding;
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

    @Option(
            names = "--against",
            paramLabel = "KEY=VALUE",
            description =
                    "Set a second model beside the first: the same case, with this value of config.json changed as well. Repeatable.")
    private Map<String, String> against = new LinkedHashMap<>();

    @Override
    public void run() {
        if (out == null && !terminal.json()) {
            throw new InputException(
                    "--out", "no file is named", "Give --out report.html, or --json to print the figures.");
        }
        CaseData data = source.read();
        ReportFile file = out == null
                ? null
                : new ReportFile(
                        out, source.directory(), data.reading().fileNames().values());
        Figures figures = analyse(data, against.isEmpty() ? null : readOther(data));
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

    /** A mistyped key would silently compare a model with itself, so here it is an error. */
    private CaseData readOther(CaseData own) {
        CaseData other = source.readWith("--against", against);
        for (Finding finding : other.reading().findings()) {
            if (finding.code().equals("unknown-key")
                    && !own.reading().findings().contains(finding)) {
                String problem = finding.message().replaceFirst("^--against:? ", "");
                int end = problem.lastIndexOf(". Did you mean");
                throw end < 0
                        ? new InputException(
                                "--against", problem.replaceFirst("\\.$", ""), "Name one such as estimation.noise.")
                        : new InputException("--against", problem.substring(0, end), problem.substring(end + 2));
            }
        }
        return other;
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
            List<String> settings = against.entrySet().stream()
                    .map(setting -> setting.getKey() + "=" + setting.getValue())
                    .toList();
            return analysis.apply(own).beside(rival, settings);
        }
    }
}
