package org.afluente.internal.cli;

import java.io.FileDescriptor;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import org.afluente.internal.cli.files.CheckCommand;
import org.afluente.internal.cli.files.GenerateCommand;
import org.afluente.internal.cli.files.InitCommand;
import org.afluente.internal.cli.report.HindcastCommand;
import org.afluente.internal.cli.report.ReportCommand;
import org.afluente.internal.cli.runs.DeleteCommand;
import org.afluente.internal.cli.runs.ExportCommand;
import org.afluente.internal.cli.runs.PublishCommand;
import org.afluente.internal.cli.runs.ReplayCommand;
import org.afluente.internal.cli.runs.RunCommand;
import org.afluente.internal.cli.runs.RunsCommand;
import org.afluente.internal.cli.runs.VerifyCommand;
import org.afluente.internal.cli.server.InvertCommand;
import org.afluente.internal.cli.server.RollCommand;
import org.afluente.internal.cli.server.ServeCommand;
import org.afluente.internal.cli.server.WaitingCommand;
import org.afluente.internal.cli.studies.EditionsCommand;
import org.afluente.internal.cli.studies.SendCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Entry point. */
@Command(
        name = "afluente",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Main.VersionText.class,
        usageHelpWidth = 100,
        description = "Inflow scenarios for SDDP as a shared, replayable Kafka stream.")
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            RunCommand.class,
            PublishCommand.class,
            RunsCommand.class,
            ReplayCommand.class,
            ExportCommand.class,
            VerifyCommand.class,
            DeleteCommand.class,
            RollCommand.class,
            SendCommand.class,
            EditionsCommand.class,
            ServeCommand.class,
            InvertCommand.class,
            WaitingCommand.class,
            InitCommand.class,
            CheckCommand.class,
            GenerateCommand.class,
            ReportCommand.class,
            HindcastCommand.class);

    private Main() {}

    public static void main(String[] args) {
        Logging.configure();
        Locale.setDefault(Locale.ROOT);
        System.exit(execute(commandLine(args.length == 0 ? "" : args[0]), args));
    }

    public static CommandLine commandLine() {
        return commandLine("");
    }

    /** Describing a command to picocli takes time, so where {@code wanted} names one the others are left out. */
    private static CommandLine commandLine(String wanted) {
        CommandLine commandLine = new CommandLine(new Main());
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> command.getAnnotation(Command.class).name().equals(wanted))
                .toList();
        (named.isEmpty() ? COMMANDS : named).forEach(commandLine::addSubcommand);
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
        } catch (LinkageError | ServiceConfigurationError e) {
            return ErrorHandler.handleLinkageError(e, commandLine);
        } finally {
            commandLine.getOut().flush();
        }
    }

    static final class VersionText implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "afluente "
                        + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
