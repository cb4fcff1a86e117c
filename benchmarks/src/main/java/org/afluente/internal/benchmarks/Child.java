package org.afluente.internal.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A process that answers in lines. It ends with its input, so also when the benchmark dies. */
final class Child implements AutoCloseable {
    private final Process process;

    Child(List<String> command) throws IOException {
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    /** A main class in a JVM of its own. */
    static Child jvm(List<String> options, Class<?> main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(options);
        command.add(main.getName());
        command.addAll(List.of(arguments));
        return new Child(command);
    }

    String answer() throws IOException {
        return Objects.requireNonNull(
                process.inputReader(StandardCharsets.UTF_8).readLine(), "the child process ended");
    }

    double ask(String question) throws IOException {
        process.getOutputStream().write((question + "\n").getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();
        return Double.parseDouble(answer());
    }

    @Override
    public void close() throws IOException {
        process.getOutputStream().close();
        Measure.require(process.onExit().join().exitValue() == 0, "the child process failed");
    }
}
