package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Whole commands through the launcher, from start to exit, each on a new folder. */
final class CommandBenchmarks {
    private CommandBenchmarks() {}

    static void run() throws Exception {
        try (Scratch scratch = new Scratch()) {
            time(scratch, "generate", "examples/basin", "--out", "< 1.5 s");
            time(scratch, "run", "examples/basin", "--data-dir", "< 10 s");
            Optional<Path> brazil = Measure.brazil();
            if (brazil.isPresent()) {
                time(scratch, "run", brazil.get().toString(), "--data-dir", "< 45 s");
            }
        }
    }

    private static void time(Scratch scratch, String command, String study, String folderFlag, String target)
            throws Exception {
        Measure.Work work = () -> Measure.command(
                Map.of("JAVA_OPTS", "-Xmx1g"),
                "./afluente",
                command,
                study,
                folderFlag,
                scratch.next().toString());
        double seconds = Measure.inTurns(3, List.of(() -> Measure.seconds(work)))[0];
        Measure.line(
                command + " " + Path.of(study).getFileName() + ", 1 GB heap", String.format("%.2f s", seconds), target);
    }
}
