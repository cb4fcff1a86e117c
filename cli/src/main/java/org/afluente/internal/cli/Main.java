package org.afluente.internal.cli;

import java.util.List;
import java.util.stream.Stream;
import org.afluente.internal.cli.files.FileCommands;
import org.afluente.internal.cli.report.ReportCommands;
import org.afluente.internal.cli.runs.RunCommands;
import org.afluente.internal.cli.server.ServerCommands;
import picocli.CommandLine;

/** Entry point. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    public static CommandLine commandLine() {
        CommandLine commandLine =
                new CommandLine(CommandLine.Model.CommandSpec.create().name("afluente"));
        Stream.of(RunCommands.all(), ServerCommands.all(), FileCommands.all(), ReportCommands.all())
                .flatMap(List::stream)
                .forEach(commandLine::addSubcommand);
        return commandLine;
    }
}
