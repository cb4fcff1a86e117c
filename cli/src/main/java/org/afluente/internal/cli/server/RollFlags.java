package org.afluente.internal.cli.server;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.files.FormatSummary;
import org.afluente.internal.cli.files.HorizonFlag;
import org.afluente.internal.cli.files.RunFlags;
import org.afluente.internal.cli.files.SetFlag;
import org.afluente.internal.cli.files.SpreadFlag;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.service.roller.RollOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How cases are rolled. */
final class RollFlags {
    @Spec
    private CommandSpec own;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Mixin
    private HorizonFlag horizon = new HorizonFlag();

    @Mixin
    private SpreadFlag spread = new SpreadFlag();

    @Option(
            names = "--grace",
            paramLabel = "TIME",
            converter = Durations.class,
            description =
                    "Close a stage this long after half of the hydros have it, and estimate the rest, as in 3d. Default: wait for all.")
    private @Nullable Duration grace;

    @Option(
            names = "--keep",
            paramLabel = "N",
            description = "Delete the runs of all but the newest N editions. Default: keep all.")
    private @Nullable Integer keep;

    @Option(
            names = "--replace",
            description = "Go on with this case and these flags, though the study's editions were made from others.")
    private boolean replace;

    @Mixin
    private SetFlag set = new SetFlag();

    @Mixin
    private RunFlags run = new RunFlags();

    RollOptions options(int threads) {
        if (keep != null && keep < 1) {
            throw new InputException("--keep", keep + " would delete the newest edition", "Use 1 or more.");
        }
        return new RollOptions(grace, keep, replace, threads);
    }

    /** Reads and fits the cases, and shows their warnings. */
    List<RollingCase> load(List<Path> cases, int threads, Terminal terminal) {
        if (cases.isEmpty()) {
            requireNoFlag();
        }
        Map<String, RollingCase> byName = new LinkedHashMap<>();
        for (Path directory : cases) {
            CaseData data = CaseReader.read(directory, set.overrides());
            FormatSummary.printAside(data, terminal);
            RollingCase rolling = new RollingCase(
                    Fit.prepare(data, run.options(), RunFlags.NAMES, threads), horizon.rule(), spread.value(), threads);
            rolling.requireEndless();
            if (byName.put(rolling.name(), rolling) != null) {
                throw new InputException(
                        "--roll",
                        "two cases are named " + rolling.name(),
                        "Rename one of the folders, as a study goes by its name.");
            }
            terminal.printWarnings(rolling.own().study().description().findings());
        }
        return List.copyOf(byName.values());
    }

    private void requireNoFlag() {
        for (CommandLine.Model.OptionSpec option : own.options()) {
            if (command.commandLine().getParseResult().hasMatchedOption(option.longestName())) {
                throw new InputException(option.longestName(), "there is no case to roll", "Add --roll CASE.");
            }
        }
    }
}
