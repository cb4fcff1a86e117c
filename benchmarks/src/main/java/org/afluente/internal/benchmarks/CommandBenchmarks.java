package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Whole commands through the launcher, from start to exit, each on a new folder. */
final class CommandBenchmarks {
    static final String LAUNCHER = "./afluente";
    private static final String BASIN = "examples/basin";
    private static final String RELEASE = "8e892fb";

    private CommandBenchmarks() {}

    static void run() throws Exception {
        try (Scratch scratch = new Scratch()) {
            String released = scratch.launcherAt(RELEASE);
            Trial trial = new Trial(2, Duration.ofMinutes(3));
            Supplier<Rounds> run = trial.add(() -> seconds("--data-dir", LAUNCHER, "run", BASIN));
            Supplier<Rounds> before = trial.add(() -> seconds("--data-dir", released, "run", BASIN));
            trial.figure("generate basin, 1 GB heap", trial.add(() -> generate(BASIN)), "s", Target.atMost(1.5))
                    .figure("run basin, 1 GB heap", run, "s", Target.atMost(10))
                    .ratio("run basin / the same at " + RELEASE, run, before, "s", Target.atMost(1))
                    .print();
        }
        Optional<Path> brazil = Measure.brazil();
        if (brazil.isPresent()) {
            Trial trial = new Trial(1, Duration.ofMinutes(1));
            Supplier<Rounds> run = trial.add(
                    () -> seconds("--data-dir", LAUNCHER, "run", brazil.get().toString()));
            trial.figure("run brazil-155, 1 GB heap", run, "s", Target.atMost(45))
                    .print();
        }
    }

    static double generate(String study, String... flags) throws Exception {
        return seconds(
                "--out",
                Stream.concat(Stream.of(LAUNCHER, "generate", study), Stream.of(flags))
                        .toArray(String[]::new));
    }

    /** In a 1 GB heap. {@code outputFlag} is given a new path, which is deleted afterwards. */
    static double seconds(String outputFlag, String... command) throws Exception {
        try (Scratch scratch = new Scratch()) {
            String[] words = Stream.concat(
                            Stream.of(command),
                            Stream.of(outputFlag, scratch.next().toString()))
                    .toArray(String[]::new);
            return Measure.seconds(() -> Measure.command(Map.of("JAVA_OPTS", "-Xmx1g"), words));
        }
    }
}
