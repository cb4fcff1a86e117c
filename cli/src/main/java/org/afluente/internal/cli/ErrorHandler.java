package org.afluente.internal.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.afluente.internal.model.InputException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns every failure into a sentence and an exit code. */
final class ErrorHandler implements CommandLine.IParameterExceptionHandler, CommandLine.IExecutionExceptionHandler {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;
    private static final int INTERRUPTED = 130;
    private static final int MAX_CAUSES = 20;

    @Override
    public int handleParseException(ParameterException error, String[] args) {
        CommandLine command = error.getCommandLine();
        if (args.length == 0) {
            command.usage(command.getErr());
            return BAD_INPUT;
        }
        new MaskingWriter(command.getErr()).println("error: " + error.getMessage());
        UnmatchedArgumentException.printSuggestions(error, command.getErr());
        command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return BAD_INPUT;
    }

    @Override
    public int handleExecutionException(Exception error, CommandLine command, CommandLine.ParseResult parsed) {
        List<Throwable> causes = Stream.<Throwable>iterate(error, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .toList();
        if (causes.stream()
                .anyMatch(cause ->
                        cause instanceof InterruptedException || cause instanceof ClosedByInterruptException)) {
            return INTERRUPTED;
        }
        Optional<Throwable> ours = causes.stream().filter(ErrorHandler::isOurs).findFirst();
        String message = ours.map(Throwable::getMessage).orElseGet(() -> describe(causes.get(causes.size() - 1)));
        print(message, error, command);
        return ours.filter(InputException.class::isInstance).isPresent() ? BAD_INPUT : FAILED;
    }

    /** For jars that the user added, such as a login module's, and that do not fit ours. */
    static int handleLinkageError(Error error, CommandLine command) {
        String cause = String.valueOf(error instanceof ExceptionInInitializerError ? error.getCause() : error);
        print(
                "A class cannot be loaded (" + cause.replaceAll("\\s+", " ")
                        + "). Check the jars in AFLUENTE_CLASSPATH.",
                error,
                command);
        return FAILED;
    }

    private static void print(String message, Throwable error, CommandLine command) {
        PrintWriter err = new MaskingWriter(command.getErr());
        err.println("error: " + message);
        if (Logging.isVerbose()) {
            StringWriter trace = new StringWriter();
            error.printStackTrace(new PrintWriter(trace));
            trace.toString().replace("\t", "    ").lines().forEach(err::println);
        }
    }

    static String outOfMemory() {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return "error: the heap of " + megabytes + " MB is full.\nRaise it with JAVA_OPTS=-Xmx" + 2 * megabytes + "m.";
    }

    /** Our own exceptions carry messages written for the user. */
    private static boolean isOurs(Throwable error) {
        return error.getClass().getName().startsWith("org.afluente.");
    }

    private static String describe(Throwable error) {
        if (error instanceof NoSuchFileException) {
            return error.getMessage() + ": no such file or directory.";
        }
        if (error instanceof AccessDeniedException) {
            return error.getMessage() + ": permission denied.";
        }
        return error.getClass().getSimpleName() + ": " + error.getMessage() + "\nSet AFLUENTE_LOG=warn to see more.";
    }
}
