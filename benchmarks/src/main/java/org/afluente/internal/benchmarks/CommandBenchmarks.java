package org.afluente.internal.benchmarks;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Whole commands through the launcher, from start to exit, each on a new folder. */
final class CommandBenchmarks {
    private static final int ROUNDS = 5;

    private CommandBenchmarks() {}

    static void run() throws Exception {
        try (Scratch scratch = new Scratch()) {
            Rounds[] basin = Measure.inTurns(
                    ROUNDS,
                    List.of(
                            () -> seconds("generate", "examples/basin", "--out", scratch),
                            () -> seconds("run", "examples/basin", "--data-dir", scratch),
                            () -> brokerSeconds(scratch)));
            Lines.figure("generate basin, 1 GB heap", basin[0], "s", "< 1.5 s");
            Lines.figure("run basin, 1 GB heap", basin[1], "s", "< 10 s");
            Lines.ratio("run basin / the embedded broker alone", basin[1], basin[2], "s", "<= 1.5");
            Optional<Path> brazil = Measure.brazil();
            if (brazil.isPresent()) {
                String study = brazil.get().toString();
                Rounds seconds = Measure.inTurns(3, List.of(() -> seconds("run", study, "--data-dir", scratch)))[0];
                Lines.figure("run brazil-155, 1 GB heap", seconds, "s", "< 45 s");
            }
        }
    }

    /** A JVM that starts the broker and the registry and stops them, with the launcher's archive of classes. */
    private static double brokerSeconds(Scratch scratch) throws Exception {
        Path home = Path.of("target/launcher/current").toRealPath();
        List<String> options = List.of(
                "-XX:-UsePerfData",
                "-Xshare:on",
                "-XX:SharedArchiveFile=" + home.resolve("classes.jsa"),
                "-cp",
                home.resolve("lib") + "/*" + File.pathSeparator + "benchmarks/target/classes");
        return Measure.seconds(() -> {
            try (ChildJvm broker =
                    new ChildJvm(options, Cluster.class, scratch.next().toString())) {
                broker.answer();
            }
        });
    }

    static double seconds(String command, String study, String folderFlag, Scratch scratch, String... flags)
            throws Exception {
        String[] words = Stream.concat(
                        Stream.of(
                                "./afluente",
                                command,
                                study,
                                folderFlag,
                                scratch.next().toString()),
                        Stream.of(flags))
                .toArray(String[]::new);
        return Measure.seconds(() -> Measure.command(Map.of("JAVA_OPTS", "-Xmx1g"), words));
    }
}
