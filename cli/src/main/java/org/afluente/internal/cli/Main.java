package org.afluente.internal.cli;

import java.io.FileDescriptor;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.afluente.internal.cli.files.FileCommands;
import org.afluente.internal.cli.report.ReportCommands;
import org.afluente.internal.cli.runs.RunCommands;
import org.afluente.internal.cli.server.ServerCommands;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Entry point. */
@Command(
        name = "afluente",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        usageHelpWidth = 100,
        description = "Inflow scenarios for SDDP as a shared, replayable Kafka stream.")
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        // Kafka and its neighbours log a great deal; AFLUENTE_LOG=info lets them.
        System.setProperty(
                "org.slf4j.simpleLogger.defaultLogLevel",
                Objects.requireNonNullElse(System.getenv("AFLUENTE_LOG"), "off"));
        Locale.setDefault(Locale.ROOT);
        System.exit(execute(commandLine(args.length == 0 ? "" : args[0]), args));
    }

    public static CommandLine commandLine() {
        return commandLine("");
    }

    /** Describing a command to picocli takes time, so where {@code wanted} names one the others are left out. */
    private static CommandLine commandLine(String wanted) {
        CommandLine commandLine = new CommandLine(new Main());
        List<Class<?>> all = Stream.of(
                        RunCommands.all(), ServerCommands.all(), FileCommands.all(), ReportCommands.all())
                .flatMap(List::stream)
                .toList();
        List<Class<?>> named = all.stream()
                .filter(command -> command.getAnnotation(Command.class).name().equals(wanted))
                .toList();
        (named.isEmpty() ? all : named).forEach(commandLine::addSubcommand);
        ErrorHandler errors = new ErrorHandler();
        return commandLine
                .addSubcommand(CompletionCommand.class)
                .setOut(Terminal.writerOn(FileDescriptor.out))
                .setErr(Terminal.writerOn(FileDescriptor.err))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(errors)
                .setExecutionExceptionHandler(errors);
    }

    private static int execute(CommandLine commandLine, String[] args) {
        try {
            return commandLine.execute(args);
        } catch (OutOfMemoryError e) {
            commandLine.getErr().println(ErrorHandler.outOfMemory());
            return ErrorHandler.FAILED;
        } finally {
            commandLine.getOut().flush();
        }
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "afluente "
                        + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
