package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.afluente.internal.cli.Main;

/** A real process, by default on this test's class path. Closing kills it. */
final class Child implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(4);

    static {
        // For a test run that is itself interrupted.
        Runtime.getRuntime()
                .addShutdownHook(
                        new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly)));
    }

    private final Process process;
    private final Path out;
    private final Path err;

    private Child(String classPath, Path folder, String main, List<String> arguments) throws IOException {
        out = Files.createTempFile(folder, "out", ".txt");
        err = Files.createTempFile(folder, "err", ".txt");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                // Verifying bytecode takes a sixth of a short process's time.
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:-BytecodeVerificationRemote",
                "-XX:-UsePerfData",
                "-Djava.io.tmpdir=" + folder,
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                classPath,
                main));
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command);
        // As a script leaves it that passes on a variable that it was not given.
        builder.environment().put("AFLUENTE_LOG", "");
        process = builder.directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
    }

    static Child afluente(Path folder, Object... arguments) {
        return of(folder, Main.class, arguments);
    }

    static Child of(Path folder, Class<?> main, Object... arguments) {
        return on(System.getProperty("java.class.path"), folder, main.getName(), arguments);
    }

    static Child on(String classPath, Path folder, String main, Object... arguments) {
        try {
            return new Child(classPath, folder, main, Outcome.flatten(arguments));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The ready line of a service that was started with --json. */
    JsonNode awaitReady() {
        awaitWhileAlive(() -> outcome(0).out().endsWith("\n"));
        return outcome(0).json();
    }

    void awaitWhileAlive(Callable<Boolean> condition) {
        await().atMost(PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(50))
                .until(() -> {
                    boolean alive = process.isAlive();
                    boolean met = condition.call();
                    assertThat(met || alive)
                            .as(() -> "ended early: " + outcome(process.exitValue()))
                            .isTrue();
                    return met;
                });
    }

    boolean endsWithin(Duration time) throws InterruptedException {
        return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
    }

    Outcome awaitExit() throws InterruptedException {
        assertThat(endsWithin(PATIENCE))
                .as(() -> "still running: " + outcome(0))
                .isTrue();
        return outcome(process.exitValue());
    }

    /** SIGKILL. Returns whether that is what ended it. */
    boolean kill() {
        return process.destroyForcibly().onExit().join().exitValue() == 128 + 9;
    }

    /** SIGINT; or SIGTERM, which takes the same path, where the tests are a background job and so ignore SIGINT. */
    Outcome interrupt() throws IOException, InterruptedException {
        Path status = Path.of("/proc/self/status");
        boolean ignored = Files.exists(status)
                && Files.readAllLines(status).stream().anyMatch(line -> line.matches("SigIgn:.*[2367abef]"));
        signal(ignored ? "TERM" : "INT");
        return awaitExit();
    }

    void signal(String name) throws IOException, InterruptedException {
        new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                .start()
                .waitFor();
    }

    String out() {
        return outcome(0).out();
    }

    String err() {
        return outcome(0).err();
    }

    long pid() {
        return process.pid();
    }

    private Outcome outcome(int status) {
        try {
            // Later JVMs warn of libraries' habits, which is not the command's output.
            return new Outcome(
                    status, Files.readString(out), Files.readString(err).replaceAll("(?m)^WARNING: .*\n", ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        kill();
    }
}
