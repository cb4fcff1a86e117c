package org.afluente.internal.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A hindcast of Brazil's history beside a {@code generate} of the same model: whole commands, in a 1 GB heap. */
final class HindcastBenchmark {
    private static final int ROUNDS = 3;

    private HindcastBenchmark() {}

    static void run() throws Exception {
        Optional<Path> brazil = Measure.brazil();
        if (brazil.isPresent()) {
            compare(brazil.get(), "default");
            compare(
                    brazil.get(),
                    "multiplicative",
                    "noise=multiplicative",
                    "order_selection=pacf_annual",
                    "correlation=flows");
            compare(brazil.get(), "calibrated", "noise=calibrated", "correlation=flows");
        }
    }

    private static void compare(Path study, String model, String... estimation) throws Exception {
        try (Scratch scratch = new Scratch()) {
            Rounds[] rounds = Measure.inTurns(
                    ROUNDS,
                    List.of(
                            () -> seconds("hindcast", study, scratch.next() + ".html", estimation),
                            () -> seconds("generate", study, scratch.next().toString(), estimation)));
            Lines.ratio("hindcast / generate, brazil-155, " + model, rounds[0], rounds[1], "s", "<= 10");
        }
    }

    private static double seconds(String command, Path study, String out, String[] estimation) throws Exception {
        List<String> words = new ArrayList<>(List.of("./afluente", command, study.toString(), "--out", out));
        for (String setting : estimation) {
            words.add("--set=estimation." + setting);
        }
        return Measure.seconds(() -> Measure.command(Map.of("JAVA_OPTS", "-Xmx1g"), words.toArray(String[]::new)));
    }
}
